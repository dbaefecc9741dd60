# SPDX-License-Identifier: GPL-2.0-only
add_test(NAME Install.IntoDestdir
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/destdir.sh ${CMAKE_CURRENT_BINARY_DIR}/destdir
                 $<TARGET_FILE:oledctl>)
add_test(NAME Install.KeepsTheUsersFiles
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/user-files.sh ${CMAKE_CURRENT_BINARY_DIR}/user-files
                 $<TARGET_FILE:oledctl>)
# Two locks that wait for each other would hang these.
set_tests_properties(Install.IntoDestdir Install.KeepsTheUsersFiles PROPERTIES TIMEOUT 900)

foreach(check the_packagers_flags_win all_is_installed_and_inside_the_prefix
              the_library_alone_needs_only_libdrm minimal_has_the_settings_and_an_absolute_libdir_counts
              each_part_can_be_left_out ctest_has_the_hosts_tests folders_use_each_other_in_no_circle
              musl_has_all_that_the_tools_use)
  add_test(NAME Build.${check} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cmake_test.sh ${check} ${PROJECT_BINARY_DIR})
  set_tests_properties(Build.${check} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

foreach(check finds_the_package_of_headers refuses_a_root_that_is_overlaid_in_ram)
  add_test(NAME Install.${check} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/other-systems.sh ${check})
  set_tests_properties(Install.${check} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
