# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(probe_test pmoled_probe pmoled_setup pmoled_sim)
