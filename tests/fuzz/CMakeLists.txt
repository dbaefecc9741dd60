# SPDX-License-Identifier: GPL-2.0-only
add_executable(sim_fuzz sim_fuzz.cpp)
target_link_libraries(sim_fuzz PRIVATE pmoled_sim)
target_link_options(sim_fuzz PRIVATE -fsanitize=fuzzer)

if(PMOLED_OLEDCTL)
  target_compile_definitions(libpmoled_draw PUBLIC FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
  add_executable(image_fuzz image_fuzz.cpp ../support/image_files.cpp)
  target_include_directories(image_fuzz PRIVATE ..)
  pkg_check_modules(ENCODERS REQUIRED IMPORTED_TARGET libjpeg libpng libwebp zlib)
  find_package(GIF REQUIRED)
  target_link_libraries(image_fuzz PRIVATE libpmoled_draw PkgConfig::ENCODERS GIF::GIF)
  add_executable(text_fuzz text_fuzz.cpp)
  target_link_libraries(text_fuzz PRIVATE pmoled_drawing)
  foreach(target image_fuzz text_fuzz)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  endforeach()

  # It needs only this one file of pmoled_admin, which is slow to compile.
  pkg_check_modules(FONT REQUIRED IMPORTED_TARGET libutf8proc zlib)
  add_executable(arguments_fuzz arguments_fuzz.cpp ../../tools/oledctl/console/font.cpp)
  target_link_libraries(arguments_fuzz PRIVATE pmoled_cli PkgConfig::FONT)
  target_link_options(arguments_fuzz PRIVATE -fsanitize=fuzzer)
endif()
