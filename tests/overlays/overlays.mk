# SPDX-License-Identifier: GPL-2.0-only
# Debian's kernels cannot apply an overlay, so this takes the sanitizer kernel.

.PHONY: test-overlays
test-overlays: guest
	@$(STEP) "Building the overlay tests" cmake --build build/guest -j $(JOBS) --target overlay-tests
	@tests/overlays/run.sh $(SANITIZER_KERNEL)

test-all: test-overlays
