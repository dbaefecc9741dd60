# SPDX-License-Identifier: GPL-2.0-only
# The lines of Documentation/drawing.md for mpv, GStreamer, ffmpeg and SDL, in a guest that has them.

.PHONY: programs-build test-programs
programs-build: guest modules
	@$(STEP) "Building the tests of other programs" \
		cmake --build build/guest -j $(JOBS) --target program-tests

test-programs: programs-build
	@rm -f build/results/programs; root=$$($(VM_DIR)/root.sh '' tests/players/packages.txt) && \
		PROGRAM=program-tests tests/system/run.sh programs "$$FILTER" 1 \
			--kernel $(KERNEL) --root "$$root" \
			--copy Documentation/drawing.md:/root/drawing.md \
			--copy tests/players/game.py:/root/game.py; \
		$(TALLY) sum programs
