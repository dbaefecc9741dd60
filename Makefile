# SPDX-License-Identifier: GPL-2.0-only
#
#   make            the modules for the running kernel, and oledctl, under build/native
#   make demo       a panel on simulated glass, with no hardware
#   make shell      a shell in the same guest
#   make test       host tests and system tests
#   make test-all   every suite

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build

# A job for each core, as far as there is half a gigabyte for each.
ifndef JOBS
JOBS := $(shell awk -v cores=$$(nproc) '/^MemTotal/ { n = int($$2 / 500000); \
	print (n < 1 ? 1 : n < cores ? n : cores) }' /proc/meminfo)
endif
export JOBS

# The builds below are parallel inside, and several targets share their directories.
.NOTPARALLEL:
.PHONY: all driver oledctl clean

all: driver oledctl

driver:
	@test -d $(KDIR) || { echo "The headers of Linux $(KVER) are not in $(KDIR)." \
		"Install them, or name their directory with KDIR=." >&2; exit 1; }
	tools/vm/modules.sh $(KDIR) . build/native/modules

oledctl:
	cmake --preset native
	cmake --build build/native -j $(JOBS)

clean:
	rm -rf build

include tools/vm/vm.mk
include $(wildcard packaging/*.mk tools/*.mk tests/*.mk tests/*/*.mk)
