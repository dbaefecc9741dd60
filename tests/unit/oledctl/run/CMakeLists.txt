# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(run_test pmoled_run)
