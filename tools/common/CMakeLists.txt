# SPDX-License-Identifier: MIT
# What the library and oledctl both need, and is no part of the library's interface.
add_library(pmoled_common STATIC file.cpp panel_device.cpp process.cpp tree_node.cpp)
set_target_properties(pmoled_common PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(pmoled_common PUBLIC .. include)
# With a section for each function, the library leaves out those that it does not call.
target_compile_options(pmoled_common PRIVATE -ffunction-sections)
