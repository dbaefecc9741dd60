# SPDX-License-Identifier: MIT
# find_package(pmoled-draw) gives the target pmoled::draw, and pmoled::pmoled, which that links.
include("${CMAKE_CURRENT_LIST_DIR}/../pmoled/pmoled-config.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/pmoled-draw-targets.cmake")
