# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(tune_test pmoled_tune pmoled_sim)
