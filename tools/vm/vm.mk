# SPDX-License-Identifier: GPL-2.0-only
# The demo, and the guest that it and the tests run in. Documentation/testing.md describes them.

VM_DIR := tools/vm
STEP := $(VM_DIR)/step.sh

# The guest's kernel: a directory from kernel.sh, fetched when a recipe first names it.
KERNEL ?= $(eval KERNEL := $$(or $$(shell $(VM_DIR)/kernel.sh),$$(error no guest kernel)))$(KERNEL)
GUEST_MODULES = build/modules/$(notdir $(KERNEL))
FILES ?= *

# Most of a compiler's time goes on the standard library, again for each file. So each target's files
# are compiled together. clang-tidy reads each file alone, which shows a missing #include.
TEST_CMAKE := -G Ninja --log-level=WARNING --no-warn-unused-cli -DPMOLED_WERROR=ON \
	-DCMAKE_BUILD_TYPE=None -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=20 \
	-DCMAKE_C_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_COMPILER_LAUNCHER=ccache
# GCC gives these two falsely: the first in such batches, and the second at these builds' low -O.
TEST_GCC_FLAGS := -Wno-subobject-linkage -Wno-maybe-uninitialized
export CCACHE_BASEDIR := $(CURDIR)
# Or each file that is not in the cache would be preprocessed twice.
export CCACHE_DEPEND := 1
export CCACHE_SLOPPINESS := pch_defines,time_macros,include_file_mtime,include_file_ctime

# These are the user's text, in which a dollar sign means nothing to make.
$(foreach name,RUN PANEL BUS SHARE,\
	$(if $(value $(name)),$(eval override export $(name) := $$(value $(name)))))

.PHONY: host-setup setup modules guest
.PHONY: demo-names demo shell

host-setup:
	@$(VM_DIR)/host.sh

setup: host-setup
	@$(VM_DIR)/kernel.sh >/dev/null
	@root=$$($(VM_DIR)/root.sh) && mkdir -p build && ln -sfn "$$root/tree" build/sysroot

modules: host-setup
	@$(STEP) "Building the driver" \
		$(VM_DIR)/modules.sh $(KERNEL)/build . $(GUEST_MODULES)/driver --no-silent
	@$(STEP) "Building the virtual bus" \
		$(VM_DIR)/modules.sh $(KERNEL)/build $(VM_DIR)/vbus $(GUEST_MODULES)/vbus --no-silent

# Whatever CMake installs is in every guest. The tests of setup bring overlays of their own.
GUEST_CMAKE := $(TEST_CMAKE) -DPMOLED_GUEST=ON -DCMAKE_INSTALL_PREFIX=/usr \
	--toolchain $(CURDIR)/$(VM_DIR)/aarch64.cmake -DCMAKE_SYSROOT=$(CURDIR)/build/sysroot \
	-DCMAKE_C_FLAGS=-O2 -DCMAKE_EXE_LINKER_FLAGS=-s \
	-DPMOLED_OVERLAYS=OFF -DPMOLED_PYTHON_DIR=lib/python3/dist-packages

guest: setup
	@cmake -S . -B build/guest $(GUEST_CMAKE) -DCMAKE_CXX_FLAGS='-O1 $(TEST_GCC_FLAGS)' \
		-DPMOLED_SYSTEM_TESTS='$(FILES)' >/dev/null
	@$(STEP) "Building the guest's programs" cmake --build build/guest -j $(JOBS)
	@rm -rf build/guest/stage
	@DESTDIR=$(CURDIR)/build/guest/stage cmake --install build/guest >/dev/null
	@$(STEP) "Building the examples" $(VM_DIR)/examples.sh

# Before the set-up, which takes minutes the first time.
demo-names:
	@packaging/panel-name.sh "$${PANEL:-ssd1306-128x64}" >/dev/null
	@printf %s "$${BUS:-i2c}" | grep -qixzE 'i2c|spi3?' || \
		{ echo "pmoled: there is no bus '$$BUS'. BUS is i2c, spi or spi3." >&2; exit 1; }

demo shell: demo-names guest modules
	@$(VM_DIR)/demo.sh $@ --kernel $(KERNEL) $(VM)
