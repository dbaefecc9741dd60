# SPDX-License-Identifier: GPL-2.0-only
# Logging in and working at the console, in the root of tests/systemd, which has the real programs.

.PHONY: terminal-build test-terminal
terminal-build: guest modules
	@$(STEP) "Building the tests of the terminal" \
		cmake --build build/guest -j $(JOBS) --target terminal-tests

test-terminal: terminal-build
	@rm -f build/results/terminal; \
		root=$$($(VM_DIR)/root.sh '' $(VM_DIR)/guest-packages.txt tests/systemd/packages.txt) && \
		PROGRAM=terminal-tests tests/system/run.sh terminal "$$FILTER" 1 \
			--kernel $(KERNEL) --root "$$root" --append consoleblank=5; \
		$(TALLY) sum terminal
