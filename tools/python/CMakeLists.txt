# SPDX-License-Identifier: MIT
# Whatever the prefix: Debian's Python looks in no other place that outlives an upgrade of it.
set(PMOLED_PYTHON_DIR /usr/lib/python3/dist-packages CACHE STRING "Where the Python package goes")
install(DIRECTORY pmoled DESTINATION ${PMOLED_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
