# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(cli_test pmoled_console)
add_test(NAME Manual.AgreesWithHelpAndCompletion
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual_test.sh $<TARGET_FILE:oledctl>
          ${PROJECT_SOURCE_DIR}/tools/oledctl)
