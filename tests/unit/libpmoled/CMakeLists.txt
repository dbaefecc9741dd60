# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(bitmap_test libpmoled)
add_test(NAME Library.ExportsItsInterfaceAndNeedsOnlyLibdrm
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/symbols_test.sh $<TARGET_FILE:libpmoled>)
