include(../cli/command_test.cmake)

horner_add_test(bench_probes SOURCES test_probes.c LIBRARIES horner_internals)
if(TARGET horner_cli)
  horner_add_test(bench_check SOURCES test_check.c LIBRARIES horner_cli)
endif()

horner_add_command_test(bench_command FILE test_command.py)
horner_add_command_test(bench_devices FILE test_devices.py LABELS opencl)
horner_add_command_test(bench_harness FILE test_harness.py)

if(TARGET horner_command)
  add_executable(pretending_horner ${PROJECT_SOURCE_DIR}/host/cli/main.c pretend_devices.c)
  target_link_libraries(pretending_horner PRIVATE horner_cli)
  target_link_options(pretending_horner PRIVATE
    LINKER:--wrap=horner_list_devices,--wrap=horner_create,--wrap=horner_destroy
    LINKER:--wrap=horner_evaluate,--wrap=horner_get_report)
  horner_add_command_test(bench_pretend_devices FILE test_pretend_devices.py
    ENVIRONMENT HORNER=$<TARGET_FILE:pretending_horner>)
endif()
