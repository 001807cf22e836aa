include(../cli/command_test.cmake)

horner_add_test(bench_probes SOURCES test_probes.c LIBRARIES horner_internals)
if(TARGET horner_cli)
  horner_add_test(bench_check SOURCES test_check.c LIBRARIES horner_cli)
endif()

horner_add_command_test(bench_command FILE test_command.py)
horner_add_command_test(bench_devices FILE test_devices.py LABELS opencl)
horner_add_command_test(bench_harness FILE test_harness.py)
