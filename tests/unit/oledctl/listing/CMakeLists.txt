# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(listing_test pmoled_setup pmoled_process pmoled_sim)
target_compile_definitions(listing_test PRIVATE
  DEFAULT_TRACES="${PROJECT_SOURCE_DIR}/../shared/traces")
add_dependencies(listing_test oledctl)
