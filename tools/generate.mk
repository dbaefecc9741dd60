# SPDX-License-Identifier: GPL-2.0-only
# Rewrites the parts of the binding, the overlays and the manual that repeat the tables.

.PHONY: generate

generate: host-setup
	@cmake -S . -B build/generate --log-level=WARNING -DPMOLED_OLEDCTL=OFF >/dev/null
	@cmake --build build/generate -j $(JOBS) --target pmoled-generate >/dev/null
	@build/generate/bin/pmoled-generate write .
