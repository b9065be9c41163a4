add_executable(checked_kernels device/checked_kernels.c)
target_link_libraries(checked_kernels PRIVATE test_support)
circa_add_tool_test(device_oclgrind oclgrind
                    oclgrind --data-races --uniform-writes --check-api $<TARGET_FILE:checked_kernels>)
# Oclgrind reports on standard error and leaves the exit status alone.
set_tests_properties(device_oclgrind PROPERTIES FAIL_REGULAR_EXPRESSION
                     "Kernel: |data race|Invalid (read|write)|divergence|OpenCL runtime error")

if(CIRCA_HAS_CUDA)
  include(device/cuda/tests.cmake)
endif()
