# SPDX-License-Identifier: GPL-2.0-only
# Three boots of real systemd, udev and logind. BOOTS picks some: see run.sh.

.PHONY: test-systemd
test-systemd: guest modules
	@$(STEP) "Building the systemd tests" cmake --build build/guest -j $(JOBS) --target systemd-tests
	@tests/systemd/run.sh $(KERNEL) $(BOOTS)

test-all: test-systemd
