# SPDX-License-Identifier: GPL-2.0-only
# Debian's kernels cannot apply an overlay, so this takes the sanitizer kernel.

.PHONY: overlays-build test-overlays
overlays-build: guest
	@$(STEP) "Building the overlay tests" cmake --build build/guest -j $(JOBS) --target overlay-tests

test-overlays: overlays-build
	@tests/overlays/run.sh $(SANITIZER_KERNEL)
