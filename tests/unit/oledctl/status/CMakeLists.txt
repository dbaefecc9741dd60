# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(status_test pmoled_status)
target_compile_definitions(status_test PRIVATE
  MANUAL_IMAGES="${PROJECT_SOURCE_DIR}/Documentation/images")
