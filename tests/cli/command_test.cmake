# Tests of the command are Python unittest files. An area that has some includes this file.
include_guard(GLOBAL)

# The system's interpreter comes first, because the system's package of numpy belongs to it.
find_program(HORNER_PYTHON python3 HINTS /usr/bin DOC "A Python with numpy, for the tests")

# horner_add_command_test(NAME FILE test_file.py [LABELS label...] [ENVIRONMENT NAME=value...])
# The file may import `support` from this directory.
function(horner_add_command_test name)
  cmake_parse_arguments(test "" "FILE" "LABELS;ENVIRONMENT" ${ARGN})
  if(NOT TARGET horner_command OR NOT HORNER_PYTHON OR CMAKE_CROSSCOMPILING)
    return()
  endif()
  get_filename_component(shared_data ${PROJECT_SOURCE_DIR}/../shared/data ABSOLUTE)
  add_test(NAME ${name} COMMAND ${HORNER_PYTHON} -m unittest ${test_FILE}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  list(PREPEND test_ENVIRONMENT HORNER=$<TARGET_FILE:horner_command>
       HORNER_SHARED_DATA=${shared_data} PYTHONPATH=${CMAKE_CURRENT_FUNCTION_LIST_DIR}
       PYTHONPYCACHEPREFIX=${PROJECT_BINARY_DIR}/pycache)
  list(APPEND test_LABELS command)
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${test_ENVIRONMENT}" LABELS "${test_LABELS}" TIMEOUT ${test_limit_seconds})
endfunction()
