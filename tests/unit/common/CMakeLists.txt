# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(common_test pmoled_common)
