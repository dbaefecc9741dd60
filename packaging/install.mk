# SPDX-License-Identifier: GPL-2.0-only
# Documentation/install.md describes these targets.

.PHONY: install uninstall deb

# These are the user's text, in which a dollar sign means nothing to make.
$(foreach name,PANEL BUS PARAMS PREFIX DESTDIR,\
	$(eval install uninstall: override export $(name) := $$(value $(name))))
deb: override export ARCH := $(value ARCH)
install: export KVER := $(KVER)

install uninstall deb:
	@packaging/$@.sh
