# SPDX-License-Identifier: GPL-2.0-only
add_guest_test(program-tests players_test.cpp)
