# SPDX-License-Identifier: GPL-2.0-only
# The standard headers that the batches have in common are compiled once, for the targets that are
# given to share_headers(). The tests' builds, which have no type, use ccache instead.
if(CMAKE_BUILD_TYPE AND CMAKE_UNITY_BUILD)
  # A compiler that cannot use them with a target's options just reads them again.
  set(CMAKE_PCH_WARN_INVALID OFF)
  file(CONFIGURE OUTPUT empty.cpp CONTENT "")
  add_library(pmoled_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
  target_precompile_headers(pmoled_headers PRIVATE <algorithm> <array> <chrono> <cmath> <functional>
    <map> <memory> <optional> <set> <span> <stdexcept> <string> <vector>)
endif()
function(share_headers)
  if(TARGET pmoled_headers)
    foreach(target ${ARGN})
      target_precompile_headers(${target} REUSE_FROM pmoled_headers)
    endforeach()
  endif()
endfunction()

add_subdirectory(common EXCLUDE_FROM_ALL)
add_subdirectory(generate)
add_subdirectory(sim)
if(PMOLED_OLEDCTL)
  add_subdirectory(libpmoled)
  add_subdirectory(libpmoled-draw)
  add_subdirectory(oledctl)
endif()
if(PMOLED_HOST_TESTS OR PMOLED_GUEST)
  add_subdirectory(vm)
endif()
add_subdirectory(python)
