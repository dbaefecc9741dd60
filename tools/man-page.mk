# SPDX-License-Identifier: GPL-2.0-only
# The page is kept in the repository, because a cross-build cannot run the oledctl that it makes.
# A host test fails when it is stale.

.PHONY: man-page

man-page: host-configure
	@cmake --build build/host -j $(JOBS) --target oledctl
	build/host/bin/oledctl --man-page >tools/oledctl/oledctl.1
