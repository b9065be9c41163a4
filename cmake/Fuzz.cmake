# Gives the library the counters that guide libFuzzer; tests/fuzz/tests.cmake has the fuzzers.
# The counters cost little, and the kernels go without, so one build serves the other tests too.
option(CIRCA_FUZZ "Build the fuzzers; needs Clang" OFF)
if(NOT CIRCA_FUZZ)
  return()
endif()
if(NOT CMAKE_C_COMPILER_ID MATCHES Clang OR NOT CIRCA_SANITIZE)
  message(FATAL_ERROR "CIRCA_FUZZ needs CMAKE_C_COMPILER=clang and CIRCA_SANITIZE")
endif()

set(guiding_sources ${library_sources})
list(FILTER guiding_sources EXCLUDE REGEX "^host/device/")
set_property(SOURCE ${guiding_sources} APPEND PROPERTY COMPILE_OPTIONS
             -fsanitize-coverage=inline-8bit-counters,pc-table)
