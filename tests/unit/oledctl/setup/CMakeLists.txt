# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(setup_test pmoled_setup pmoled_process fdt)
add_dependencies(setup_test oledctl)
