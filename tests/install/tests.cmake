# A sanitized library cannot be linked into a plain program.
if(NOT CIRCA_SANITIZE)
  circa_add_tool_test(install pkg-config ${Python3_EXECUTABLE} -B tests/install/installed.py)
  set_property(TEST install APPEND PROPERTY ENVIRONMENT
               "CIRCA_BUILD=${PROJECT_BINARY_DIR}" "CIRCA_LIBDIR=${CMAKE_INSTALL_LIBDIR}"
               "CMAKE=${CMAKE_COMMAND}" "CPACK=${CMAKE_CPACK_COMMAND}" "CC=${CMAKE_C_COMPILER}")
  share_kernel_cache(install install/installed.py)
endif()
