# SPDX-License-Identifier: GPL-2.0-only
# The memory that `oledctl show` needs for large photos; see Documentation/pictures-and-text.md.

.PHONY: bench-photos
bench-photos: host-setup
	@cmake -S . -B build/photos $(TEST_CMAKE) -DBUILD_TESTING=ON \
		-DCMAKE_CXX_FLAGS='-O2 $(TEST_GCC_FLAGS)' >/dev/null
	@cmake --build build/photos -j $(JOBS) --target photo_bench
	@build/photos/bin/photo_bench
