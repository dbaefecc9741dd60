# SPDX-License-Identifier: GPL-2.0-only
# Other kernels, a Raspberry Pi and the installers. CHECKS picks some: see run.sh.

.PHONY: test-install
test-install: host-build system-build
	@tests/install/run.sh $(CHECKS)

test-all: test-install
