horner_add_test(exact_digits SOURCES test_digits.c oracle.c LIBRARIES horner_internals)
horner_add_test(exact_interface SOURCES test_interface.c LIBRARIES horner_internals)
