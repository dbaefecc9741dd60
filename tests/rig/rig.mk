# SPDX-License-Identifier: GPL-2.0-only
# The targets that need no hardware. Documentation/testing.md describes them.

RIG := tests/rig
TALLY := $(RIG)/tally.sh

# The guest's kernel: a directory from kernel.sh, fetched when a recipe first names it.
KERNEL ?= $(eval KERNEL := $$(or $$(shell $(RIG)/kernel.sh),$$(error no guest kernel)))$(KERNEL)
GUEST_MODULES = build/modules/$(notdir $(KERNEL))
FILTER ?= *
FILES ?= *

TEST_CMAKE := -G Ninja --log-level=WARNING -DPMOLED_WERROR=ON \
	-DCMAKE_C_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_COMPILER_LAUNCHER=ccache
export CCACHE_BASEDIR := $(CURDIR)
export CCACHE_SLOPPINESS := pch_defines,time_macros,include_file_mtime,include_file_ctime

# These are the user's text, in which a dollar sign means nothing to make.
$(foreach name,RUN PANEL BUS SHARE FILTER,\
	$(if $(value $(name)),$(eval override export $(name) := $$(value $(name)))))

.PHONY: host-setup setup modules guest system-build host-build
.PHONY: demo-names demo shell host-test system-test test test-demo test-all

host-setup:
	@$(RIG)/host.sh

setup: host-setup
	@$(RIG)/kernel.sh >/dev/null
	@root=$$($(RIG)/root.sh) && mkdir -p build && ln -sfn "$$root/tree" build/sysroot

modules: host-setup
	@echo "==> Building the modules for the guest" >&2
	@$(RIG)/modules.sh $(KERNEL)/build . $(GUEST_MODULES)/driver >&2
	@$(RIG)/modules.sh $(KERNEL)/build $(RIG)/vbus $(GUEST_MODULES)/vbus >&2

# Whatever CMake installs is in every guest.
guest: setup
	@echo "==> Building the guest's programs" >&2
	@cmake -S . -B build/guest $(TEST_CMAKE) -DPMOLED_GUEST=ON -DCMAKE_INSTALL_PREFIX=/usr \
		--toolchain $(CURDIR)/$(RIG)/aarch64.cmake -DCMAKE_SYSROOT=$(CURDIR)/build/sysroot \
		-DCMAKE_C_FLAGS=-O1 -DCMAKE_CXX_FLAGS='-O1 -Wno-psabi' -DCMAKE_EXE_LINKER_FLAGS=-s \
		-DPMOLED_SYSTEM_TESTS='$(FILES)' >/dev/null
	@cmake --build build/guest -j $(JOBS) >&2
	@rm -rf build/guest/stage
	@DESTDIR=$(CURDIR)/build/guest/stage cmake --install build/guest >/dev/null

system-build: guest modules
	@cmake --build build/guest -j $(JOBS) --target system-tests

host-build: host-setup
	@echo "==> Building the host tests" >&2
	@cmake -S . -B build/host $(TEST_CMAKE) -DPMOLED_HOST_TESTS=ON -DPMOLED_SANITIZE=ON \
		-DCMAKE_C_FLAGS=-O1 -DCMAKE_CXX_FLAGS=-O1 >/dev/null
	@cmake --build build/host -j $(JOBS)

# Before the set-up, which takes minutes the first time.
demo-names:
	@packaging/overlay-lines.sh "$${PANEL:-ssd1306-128x64}" "$${BUS:-i2c}" >/dev/null

demo shell: demo-names guest modules
	@$(RIG)/demo.sh $@ --kernel $(KERNEL) $(VM)

run_host_tests = $(TALLY) ctest host build/host -j $(JOBS) --progress
run_system_tests = $(RIG)/system.sh system "$$FILTER" $(or $(GUESTS),$(1)) --kernel $(KERNEL) $(VM)

host-test: host-build
	@$(run_host_tests); $(TALLY) sum host

system-test: system-build
	@rm -f build/results/system; $(call run_system_tests,1); $(TALLY) sum system

test: host-build system-build
	@rm -f build/results/host build/results/system
	@$(run_host_tests); $(call run_system_tests,2); $(TALLY) sum host system

test-demo: guest modules
	@$(RIG)/check-demo.sh

# Each area adds its own suites as further prerequisites.
test-all: test test-demo
	@$(TALLY) sum
