include(command_test.cmake)

foreach(name usage eval solve inputs arrays large_runs without_opencl)
  horner_add_command_test(cli_${name} FILE test_${name}.py)
endforeach()
horner_add_command_test(cli_backends FILE test_backends.py LABELS opencl)

if(TARGET horner_mpi AND MPIEXEC_EXECUTABLE)
  horner_add_command_test(cli_mpi FILE test_mpi.py LABELS mpi
    ENVIRONMENT HORNER_MPIEXEC=${MPIEXEC_EXECUTABLE})
endif()
