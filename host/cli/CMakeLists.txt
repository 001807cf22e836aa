if(DEFINED HORNER_COMMAND AND NOT HORNER_COMMAND)
  return()
endif()

# All of the command but main, which horner and horner-mpi each have their own of.
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER command_sources EXCLUDE REGEX "^(main\\.c|mpi/)")
add_library(horner_cli STATIC ${command_sources})
target_link_libraries(horner_cli PUBLIC horner_settings $<TARGET_NAME_IF_EXISTS:horner_io>
  $<IF:$<TARGET_EXISTS:horner::static>,horner::static,horner_internals>
  OpenMP::OpenMP_C Threads::Threads m)

add_executable(horner_command main.c)
target_link_libraries(horner_command PRIVATE horner_cli)
set_target_properties(horner_command PROPERTIES
  OUTPUT_NAME horner RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

option(HORNER_MPI "Build horner-mpi, if MPI is found" ON)
if(HORNER_MPI AND NOT CMAKE_CROSSCOMPILING)
  find_package(MPI QUIET COMPONENTS C)
endif()
if(HORNER_MPI AND MPI_C_FOUND)
  add_executable(horner_mpi mpi/main.c mpi/mpi_file.c)
  target_link_libraries(horner_mpi PRIVATE horner_cli MPI::MPI_C)
  set_target_properties(horner_mpi PROPERTIES
    OUTPUT_NAME horner-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
