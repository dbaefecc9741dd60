# SPDX-License-Identifier: GPL-2.0-only
# Documentation/reliability.md describes these.
.PHONY: stress-build sanitizer-build kunit sanitizer-test campaign short-campaign

SEED ?= 1
SANITIZER_KERNEL = $(eval SANITIZER_KERNEL := \
	$$(or $$(shell JOBS=$(JOBS) tests/stress/kernel/build.sh),$$(error no sanitizer kernel)))$(SANITIZER_KERNEL)

stress-build: guest
	@cmake --build build/guest -j $(JOBS) --target stress-tests

sanitizer-build: stress-build
	@$(MAKE) --no-print-directory modules KERNEL=$(SANITIZER_KERNEL)

kunit sanitizer-test: sanitizer-build
	@tests/stress/run.sh $(@:-test=s) $(SANITIZER_KERNEL)

campaign: LENGTH := long
short-campaign: LENGTH := short
campaign short-campaign: stress-build modules
	@LENGTH=$(LENGTH) SEED=$(SEED) tests/stress/run.sh campaign $(KERNEL)
