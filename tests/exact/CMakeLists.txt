include(../cli/command_test.cmake)

horner_add_test(exact_digits SOURCES test_digits.c oracle.c LIBRARIES horner_internals)
horner_add_test(exact_interface SOURCES test_interface.c LIBRARIES horner_internals)
horner_add_test(exact_tableau SOURCES test_tableau.c LIBRARIES horner_internals)

horner_add_command_test(exact_digits_command FILE test_digits.py)
horner_add_command_test(exact_operations_command FILE test_operations.py)
horner_add_command_test(exact_radix_command FILE test_radix.py)
horner_add_command_test(exact_multiply_command FILE test_multiply.py
                        ENVIRONMENT CC=${CMAKE_C_COMPILER})
