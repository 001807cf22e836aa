include(../cli/command_test.cmake)

# An interpreter that was built without the sanitizers cannot load a library that has them.
if(NOT TARGET horner_python OR HORNER_SANITIZE)
  return()
endif()

add_executable(pieces_from_c from_c.c)
target_link_libraries(pieces_from_c PRIVATE horner_settings horner_internals)

if(EXISTS ${PROJECT_BINARY_DIR}/test-venv/requirements.txt)
  set(HORNER_PYTHON ${PROJECT_BINARY_DIR}/test-venv/bin/python)
endif()
horner_add_command_test(pieces_rule FILE test_rule.py LABELS no-sanitizer)
if(TEST pieces_rule)
  set_property(TEST pieces_rule APPEND PROPERTY ENVIRONMENT
    FROM_C=$<TARGET_FILE:pieces_from_c>
    PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/python:${PROJECT_SOURCE_DIR}/tests/cli)
endif()
