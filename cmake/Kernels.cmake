# Embeds the kernel source in circa_core, for the drivers that build it at run time.
find_path(OPENCL_INCLUDE_DIR CL/cl.h REQUIRED)
target_include_directories(circa_core SYSTEM PUBLIC ${OPENCL_INCLUDE_DIR})

file(GLOB kernel_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/*)
add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/kernel_source.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DENTRY=kernels/search.cl
          -DNAME=kernel_source -DOUTPUT=${PROJECT_BINARY_DIR}/kernel_source.c
          -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${kernel_files} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  COMMENT "Embedding the kernel source"
  VERBATIM)
target_sources(circa_core PRIVATE ${PROJECT_BINARY_DIR}/kernel_source.c)

# A narrow state has a handful of lanes, too few to repay the set-up of a vector loop.
file(GLOB narrow_programs ${PROJECT_SOURCE_DIR}/host/device/cpu/*_narrow*.c)
set_source_files_properties(${narrow_programs} PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
