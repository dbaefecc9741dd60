# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(console_test pmoled_console)
