# SPDX-License-Identifier: GPL-2.0-only
# Other kernels, a Raspberry Pi and the installers. CHECKS picks some: see run.sh.

.PHONY: simulator-build test-install
simulator-build: host-configure
	@$(STEP) "Building the simulator" cmake --build build/host -j $(JOBS) --target oledsim

test-install: simulator-build system-build
	@tests/install/run.sh $(CHECKS)
