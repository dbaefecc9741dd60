# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(drawing_test pmoled_drawing)
