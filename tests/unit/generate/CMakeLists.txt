# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(tables_test pmoled_setup pmoled_process pmoled_sim fdt)
add_dependencies(tables_test oledctl pmoled-generate)
add_test(NAME Tables.GeneratedFilesAreFresh COMMAND pmoled-generate check ${PROJECT_SOURCE_DIR})
