# SPDX-License-Identifier: GPL-2.0-only
# Four boots of real systemd, udev and logind. BOOTS picks some: see run.sh.

.PHONY: systemd-build test-systemd
systemd-build: guest modules
	@$(STEP) "Building the systemd tests" cmake --build build/guest -j $(JOBS) --target systemd-tests

test-systemd: systemd-build
	@tests/systemd/run.sh $(KERNEL) $(BOOTS)
