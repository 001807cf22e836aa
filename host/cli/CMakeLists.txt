if(DEFINED HORNER_COMMAND AND NOT HORNER_COMMAND)
  return()
endif()

# All of the command but main, which horner and horner-mpi each have their own of.
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER command_sources EXCLUDE REGEX "^(main\\.c|idle_threads\\.c|mpi/)")
add_library(horner_cli_code STATIC ${command_sources})
horner_optimise_lightly(horner_cli_code "^(adapt|bench|commands|frame|judge|plot|verify)/")
target_link_libraries(horner_cli_code PUBLIC horner_settings $<TARGET_NAME_IF_EXISTS:horner_io>
  OpenMP::OpenMP_C Threads::Threads m)

# The same, with the library that it calls.
add_library(horner_cli INTERFACE)
target_link_libraries(horner_cli INTERFACE horner_cli_code
  $<IF:$<TARGET_EXISTS:horner::static>,horner::static,horner_internals>)

# See idle_threads.c. The whole archive, so that no symbol comes from the shared runtime instead.
add_library(horner_idle_threads INTERFACE)
target_sources(horner_idle_threads INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/idle_threads.c)
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libgomp.a
                  OUTPUT_VARIABLE static_openmp OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(IS_ABSOLUTE "${static_openmp}")
    target_link_libraries(horner_idle_threads INTERFACE
      -Wl,--whole-archive,${static_openmp},--no-whole-archive,--as-needed ${CMAKE_DL_LIBS})
  endif()
endif()

add_executable(horner_command main.c)
target_link_libraries(horner_command PRIVATE horner_idle_threads horner_cli)
set_target_properties(horner_command PROPERTIES
  OUTPUT_NAME horner RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The command of ./run demo, which computes on OpenCL and so need not wait for the `cpu` kernels.
if(PROJECT_IS_TOP_LEVEL)
  add_executable(horner_demo main.c ../cpu/absent.c ${host_objects})
  target_link_libraries(horner_demo PRIVATE horner_idle_threads horner_cli_code ${library_needs})
  set_target_properties(horner_demo PROPERTIES
    OUTPUT_NAME horner RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/demo)
endif()

option(HORNER_MPI "Build horner-mpi, if MPI is found" ON)
if(HORNER_MPI AND NOT CMAKE_CROSSCOMPILING)
  find_package(MPI QUIET COMPONENTS C)
endif()
if(HORNER_MPI AND MPI_C_FOUND)
  add_executable(horner_mpi mpi/main.c mpi/mpi_file.c)
  target_link_libraries(horner_mpi PRIVATE horner_idle_threads horner_cli MPI::MPI_C)
  set_target_properties(horner_mpi PROPERTIES
    OUTPUT_NAME horner-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
