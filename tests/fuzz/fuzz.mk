# SPDX-License-Identifier: GPL-2.0-only
.PHONY: fuzz

FUZZ_SECONDS ?= 10

fuzz: host-setup
	@$(VM_DIR)/host.sh tests/fuzz/packages.txt
	@echo "==> Building the fuzzers" >&2
	@cmake -S . -B build/fuzz $(TEST_CMAKE) -DPMOLED_FUZZ=ON -DPMOLED_SANITIZE=ON \
		-DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ \
		-DCMAKE_C_FLAGS=-O1 -DCMAKE_CXX_FLAGS=-O1 >/dev/null
	@tests/fuzz/run.sh $(FUZZ_SECONDS)
