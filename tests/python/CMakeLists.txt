include(../cli/command_test.cmake)

# An interpreter that was built without the sanitizers cannot load a library that has them.
if(NOT TARGET horner_python OR HORNER_SANITIZE)
  return()
endif()

# These compare with other libraries, which ./run test installs from requirements.txt.
set(peer_topics alignment calculus interplay splines labels pyopencl several_variables lenses)
set(peer_environment ${PROJECT_BINARY_DIR}/test-venv)

function(add_binding_test topic)
  if(topic IN_LIST peer_topics AND EXISTS ${peer_environment}/requirements.txt)
    set(HORNER_PYTHON ${peer_environment}/bin/python)
  endif()
  horner_add_command_test(python_${topic} FILE test_${topic}.py LABELS no-sanitizer ${ARGN})
  if(TEST python_${topic})
    set_property(TEST python_${topic} APPEND PROPERTY ENVIRONMENT
      PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/cli)
  endif()
endfunction()

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(file ${files})
  string(REGEX REPLACE "^test_|\\.py$" "" topic ${file})
  if(NOT topic MATCHES "^(devices|pyopencl)$")
    add_binding_test(${topic})
  elseif(HORNER_OPENCL)
    add_binding_test(${topic} opencl)
  endif()
endforeach()
if(TEST python_pyopencl)
  set_property(TEST python_pyopencl APPEND PROPERTY LABELS long)
endif()
