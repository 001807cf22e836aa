include(../cli/command_test.cmake)

# These build outside programs with plain flags, and run the example, which asks for OpenCL.
if(NOT HORNER_INSTALL OR NOT HORNER_OPENCL OR HORNER_SANITIZE)
  return()
endif()

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(file ${files})
  string(REGEX REPLACE "^test_|\\.py$" "" topic ${file})
  horner_add_command_test(install_${topic} FILE ${file}
    LABELS install opencl no-sanitizer
    ENVIRONMENT HORNER_BUILD=${PROJECT_BINARY_DIR} HORNER_LIBDIR=${CMAKE_INSTALL_LIBDIR}
                CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER})
endforeach()
if(TEST install_wheel)
  set_tests_properties(install_wheel install_fetch_content PROPERTIES COST 70)
  # Each builds the whole library again, or compresses it.
  set_property(TEST install_wheel install_fetch_content install_debian APPEND PROPERTY LABELS long)
endif()
