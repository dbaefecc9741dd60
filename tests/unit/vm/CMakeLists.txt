# SPDX-License-Identifier: GPL-2.0-only
foreach(check a_step_is_one_line a_failed_step_shows_errors_and_names_its_log
              a_step_stops_at_the_first_failure a_terminal_gets_progress
              sudo_is_seen_and_apt_is_not skipped_system_tests_say_why skipped_host_tests_say_why
              the_set_up_is_not_taken_for_a_tools_output
              a_broken_suite_fails_the_run_and_stops_no_other)
  add_test(NAME Scripts.${check} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/output_test.sh ${check})
endforeach()
