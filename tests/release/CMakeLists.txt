# What was released keeps working. Each release has a folder, in which nothing may change: what its
# command wrote, as record.py says, and its interface. That of 1.0 is its headers, and that of 1.1 a
# table.
include(../cli/command_test.cmake)

add_executable(test_release_interface test_interface.c ../support/harness.c)
target_include_directories(test_release_interface PRIVATE 1.0 ..)
target_compile_definitions(test_release_interface PRIVATE _GNU_SOURCE SHARED_DATA="")
target_compile_options(test_release_interface PRIVATE -Wall -Wextra ${sanitizer_flags})
# By its file, so that the present headers are out of reach.
target_link_libraries(test_release_interface PRIVATE $<TARGET_FILE:horner> ${CUNIT_LIBRARY} m)
target_link_options(test_release_interface PRIVATE
  ${sanitizer_flags} LINKER:-rpath,$<TARGET_FILE_DIR:horner>)
add_dependencies(test_release_interface horner)
add_test(NAME release_interface COMMAND test_release_interface)

horner_add_command_test(release_choice FILE test_choice.py)
horner_add_command_test(release_checkpoint FILE test_checkpoint.py)
horner_add_command_test(release_table FILE test_table.py LABELS no-sanitizer
  ENVIRONMENT CC=${CMAKE_C_COMPILER})
horner_add_command_test(release_sizes FILE test_sizes.py LABELS no-sanitizer
  ENVIRONMENT CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER})
