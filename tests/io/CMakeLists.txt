if(NOT TARGET horner_io)
  return()
endif()

add_library(horner_io_transcript STATIC transcript.c)
target_include_directories(horner_io_transcript PUBLIC ..)
target_link_libraries(horner_io_transcript PUBLIC horner_io)

add_library(horner_io_expect STATIC expect.c)
target_link_libraries(horner_io_expect PUBLIC horner_io_transcript horner_test_support)

foreach(part numbers polynomial_text csv_dialects csv_columns csv_terms csv_streams npy_reader
    changing_files writers)
  horner_add_test(io_${part} SOURCES test_${part}.c LIBRARIES horner_io_expect)
endforeach()

include(../cli/command_test.cmake)
horner_add_command_test(io_command_files FILE test_files.py)
horner_add_command_test(io_command_tables FILE test_tables.py)
horner_add_command_test(io_command_numpy FILE test_numpy.py)
horner_add_command_test(io_command_output FILE test_output.py)
