# SPDX-License-Identifier: MIT
set(folder ${PMOLED_PYTHON_DIR})
if(NOT folder)
  # The first folder under the prefix in which python3 looks, or else the one that it has in ~/.local.
  find_program(PYTHON3 python3 REQUIRED)
  execute_process(COMMAND ${PYTHON3} -c [[
import site, sys
prefix = sys.argv[1].rstrip("/") + "/"
folders = [path[len(prefix):] for path in site.getsitepackages() if path.startswith(prefix + "lib")]
print((folders + ["lib/python%d.%d/site-packages" % sys.version_info[:2] ])[0], end="")
]] ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE folder COMMAND_ERROR_IS_FATAL ANY)
endif()
install(DIRECTORY pmoled DESTINATION ${folder} PATTERN __pycache__ EXCLUDE)
