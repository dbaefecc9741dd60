# SPDX-License-Identifier: GPL-2.0-only
# Documentation/install.md describes these targets.

.PHONY: install uninstall deb

# Any variable on the command line may be a setting of the panel.
GIVEN := $(foreach name,$(.VARIABLES),$(if $(findstring command line,$(origin $(name))),$(name)))
install demo shell: export GIVEN := $(sort $(GIVEN))

# These are the user's text, in which a dollar sign means nothing to make.
$(foreach name,$(sort PANEL BUS PARAMS PREFIX DESTDIR $(GIVEN)),\
	$(eval install uninstall demo shell: override export $(name) := $$(value $(name))))
deb: override export ARCH := $(value ARCH)

install uninstall deb:
	@packaging/$@.sh
