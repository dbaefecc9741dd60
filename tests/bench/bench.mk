# SPDX-License-Identifier: GPL-2.0-only
# Documentation/performance.md describes these.

.PHONY: bench bench-page

bench: guest modules
	@cmake --build build/guest -j $(JOBS) --target pmoled-bench >&2
	@tests/bench/bench.sh $(KERNEL) $(PARTS)

bench-page: bench
	@tests/bench/page.sh
