include(../cli/command_test.cmake)

# The manual shows the whole product: OpenCL, and a binding that cannot load the sanitizers.
if(NOT TARGET horner_python OR NOT HORNER_OPENCL OR HORNER_SANITIZE)
  return()
endif()

# The recipes use scipy, which ./run test installs there.
if(EXISTS ${PROJECT_BINARY_DIR}/test-venv/requirements.txt)
  set(HORNER_PYTHON ${PROJECT_BINARY_DIR}/test-venv/bin/python)
endif()

horner_add_command_test(docs_pages FILE test_pages.py LABELS opencl no-sanitizer
  ENVIRONMENT CC=${CMAKE_C_COMPILER})
horner_add_command_test(docs_demo FILE test_demo.py LABELS opencl no-sanitizer
  ENVIRONMENT HORNER=$<TARGET_FILE:horner_demo>)

# ./run test --all installs JAX there.
if(EXISTS ${PROJECT_BINARY_DIR}/jax-venv/requirements.txt)
  set(HORNER_PYTHON ${PROJECT_BINARY_DIR}/jax-venv/bin/python)
  horner_add_command_test(docs_jax FILE test_jax.py LABELS long no-sanitizer)
endif()
