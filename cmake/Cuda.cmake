# The CUDA engine is built where the toolkit's headers are found. Nothing of the toolkit is linked.
option(CIRCA_CUDA "Build the CUDA engine if the CUDA toolkit is found" ON)
if(CIRCA_CUDA)
  find_program(CIRCA_NVCC nvcc)
  get_filename_component(nvcc_folder "${CIRCA_NVCC}" DIRECTORY)
  find_path(CIRCA_CUDA_INCLUDE_DIR nvrtc.h
            HINTS ${CUDAToolkit_ROOT} ENV CUDA_PATH ENV CUDA_HOME ${nvcc_folder}/..
            PATHS /usr/local/cuda /opt/cuda PATH_SUFFIXES include)
endif()

get_target_property(core_sources circa_core SOURCES)
if(CIRCA_CUDA AND EXISTS ${CIRCA_CUDA_INCLUDE_DIR}/cuda.h AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(CIRCA_HAS_CUDA ON)
  list(REMOVE_ITEM core_sources host/device/cuda/absent.c)
  # Only for these files: the toolkit has its own OpenCL headers.
  if(NOT CIRCA_CUDA_INCLUDE_DIR IN_LIST CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES)
    file(GLOB cuda_sources host/device/cuda/*.c)
    set_source_files_properties(${cuda_sources} PROPERTIES
                                COMPILE_OPTIONS "-isystem;${CIRCA_CUDA_INCLUDE_DIR}")
  endif()
else()
  set(CIRCA_HAS_CUDA OFF)
  message(STATUS "The CUDA engine is left out: it needs the CUDA toolkit")
  list(FILTER core_sources EXCLUDE REGEX "^host/device/cuda/")
  list(APPEND core_sources host/device/cuda/absent.c)
endif()
set_target_properties(circa_core PROPERTIES SOURCES "${core_sources}")
