# SPDX-License-Identifier: GPL-2.0-only
add_test(NAME Install.IntoDestdir
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/destdir.sh ${CMAKE_CURRENT_BINARY_DIR}/destdir
                 $<TARGET_FILE:oledctl>)
add_test(NAME Install.KeepsTheUsersFiles
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/user-files.sh ${CMAKE_CURRENT_BINARY_DIR}/user-files
                 $<TARGET_FILE:oledctl>)
