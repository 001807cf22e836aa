include(command_test.cmake)

horner_add_command_test(cli_usage FILE test_usage.py)
