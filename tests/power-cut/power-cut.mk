# SPDX-License-Identifier: GPL-2.0-only
# A loss of power after each sector that oledctl writes to a FAT boot partition.

.PHONY: test-power-cut
test-power-cut: guest modules
	@tests/power-cut/run.sh $(KERNEL)
