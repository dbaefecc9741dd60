# SPDX-License-Identifier: GPL-2.0-only
# Documentation/performance.md describes these.

.PHONY: bench bench-page

# This is the user's text, in which a dollar sign means nothing to make.
override export ONLY := $(value ONLY)

# The tests' guest is built at -O1, to save time. What is measured is built as `make` builds it,
# and the driver's core as the kernel does, without vector registers.
bench: setup modules
	@cmake -S . -B build/bench-guest $(GUEST_CMAKE) -DCMAKE_CXX_FLAGS='-O2 $(TEST_GCC_FLAGS)' \
		-DCMAKE_C_FLAGS='-O2 -mgeneral-regs-only' \
		-DCMAKE_UNITY_BUILD_BATCH_SIZE=8 -DPMOLED_WERROR=OFF >/dev/null
	@$(STEP) "Building the benchmark" \
		cmake --build build/bench-guest -j $(JOBS) --target all pmoled-bench pmoled-job
	@rm -rf build/bench-guest/stage
	@DESTDIR=$(CURDIR)/build/bench-guest/stage cmake --install build/bench-guest >/dev/null
	@tests/bench/bench.sh $(KERNEL) $(PARTS)

bench-page: bench
	@tests/bench/page.sh
