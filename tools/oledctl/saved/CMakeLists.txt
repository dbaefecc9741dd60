# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_saved STATIC saved.cpp)
target_link_libraries(pmoled_saved PUBLIC pmoled_cli PRIVATE pmoled_core)

configure_file(${PROJECT_SOURCE_DIR}/packaging/pmoled-restore@.service.in pmoled-restore@.service
               @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pmoled-restore@.service DESTINATION ${unit_directory})
