# circa-mpi is the command's own code with another main, and is built where MPI is found.
option(CIRCA_MPI "Build circa-mpi if MPI is found" ON)
if(CIRCA_MPI)
  find_package(MPI QUIET COMPONENTS C)
endif()
if(NOT CIRCA_MPI OR NOT MPI_C_FOUND)
  message(STATUS "circa-mpi is left out: it needs MPI")
  return()
endif()

file(GLOB mpi_sources CONFIGURE_DEPENDS host/cli/mpi/*.c)
add_executable(circa-mpi ${mpi_sources})
target_link_libraries(circa-mpi PRIVATE circa_command MPI::MPI_C)
