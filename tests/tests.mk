# SPDX-License-Identifier: GPL-2.0-only
# Documentation/testing.md describes these targets.

TALLY := tests/support/tally.sh

# This is the user's text, in which a dollar sign means nothing to make.
override export FILTER := $(or $(value FILTER),*)

.PHONY: system-build host-configure host-build host-target
.PHONY: host-test system-test test test-demo test-all

system-build: guest modules
	@$(STEP) "Building the system tests" cmake --build build/guest -j $(JOBS) --target system-tests

host-configure: host-setup
	@cmake -S . -B build/host $(TEST_CMAKE) -DBUILD_TESTING=ON -DPMOLED_SANITIZE=ON \
		-DCMAKE_C_FLAGS=-O2 -DCMAKE_CXX_FLAGS='-Og $(TEST_GCC_FLAGS)' >/dev/null

host-build: host-configure
	@$(STEP) "Building the host tests" cmake --build build/host -j $(JOBS)

host-target: host-configure
	@$(STEP) "Building $(TARGET)" cmake --build build/host -j $(JOBS) --target $(TARGET)

run_host_tests = $(TALLY) ctest host build/host -j $(JOBS) --progress
run_system_tests = tests/system/run.sh system "$$FILTER" $(or $(GUESTS),$(1)) --kernel $(KERNEL) $(VM)

host-test: host-build
	@$(run_host_tests); $(TALLY) sum host

system-test: system-build
	@rm -f build/results/system; $(call run_system_tests,1); $(TALLY) sum system

test: host-build system-build
	@rm -f build/results/host build/results/system
	@$(run_host_tests); $(call run_system_tests,2); $(TALLY) sum host system

test-demo: guest modules
	@tests/system/demo.sh

test-all:
	@tests/all.sh
