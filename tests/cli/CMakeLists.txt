include(command_test.cmake)

foreach(name adapt advice curves usage eval solve solve_choice variables inputs arrays large_runs without_opencl)
  horner_add_command_test(cli_${name} FILE test_${name}.py)
endforeach()
horner_add_command_test(cli_backends FILE test_backends.py LABELS opencl)

if(TARGET horner_mpi AND MPIEXEC_EXECUTABLE)
  horner_add_command_test(cli_mpi FILE test_mpi.py LABELS mpi
    ENVIRONMENT HORNER_MPIEXEC=${MPIEXEC_EXECUTABLE})
endif()

if(TARGET horner_command)
  add_executable(faulty_horner ${PROJECT_SOURCE_DIR}/host/cli/main.c faulty_library.c faulty_system.c)
  target_link_libraries(faulty_horner PRIVATE horner_cli)
  target_link_options(faulty_horner PRIVATE
    LINKER:--wrap=flock,--wrap=fsync,--wrap=rename
    LINKER:--wrap=horner_create,--wrap=horner_evaluate,--wrap=horner_solve
    LINKER:--wrap=horner_roots,--wrap=horner_digits)
  horner_add_command_test(cli_durability FILE test_durability.py
    ENVIRONMENT HORNER=$<TARGET_FILE:faulty_horner>)
  horner_add_command_test(cli_mismatch FILE test_mismatch.py
    ENVIRONMENT HORNER=$<TARGET_FILE:faulty_horner>)
endif()
