# SPDX-License-Identifier: GPL-2.0-only
foreach(name framebuffer image uapi)
  add_test(NAME Python.${name} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(Python.${name} PROPERTIES
    ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tools/python)
endforeach()
