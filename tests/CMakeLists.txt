# A limit is there to catch a hang, so it leaves room for a machine that is ten times too busy.
set(test_limit_seconds 3600)

configure_file(environment.cmake.in environment.cmake @ONLY)
set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/environment.cmake)

# Optimising the tests' own code under the sanitizers takes longer than it saves.
if(HORNER_SANITIZE)
  add_compile_options(-O0)
endif()

add_library(horner_test_support STATIC support/harness.c)
target_include_directories(horner_test_support PUBLIC .)
target_link_libraries(horner_test_support
  PUBLIC horner_settings ${CUNIT_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY} m)
get_filename_component(HORNER_SHARED_DATA ${PROJECT_SOURCE_DIR}/../shared/data ABSOLUTE)
target_compile_definitions(horner_test_support PRIVATE SHARED_DATA="${HORNER_SHARED_DATA}")

# horner_add_test(NAME SOURCES file... [LIBRARIES target...] [LABELS label...])
# One CUnit program, test_NAME. Tests that need a device carry the label `opencl`, and those that
# cannot run under the sanitizers carry `no-sanitizer`. ./run test leaves those labelled `long` to
# ./run test --all.
function(horner_add_test name)
  cmake_parse_arguments(test "" "" "SOURCES;LIBRARIES;LABELS" ${ARGN})
  add_executable(test_${name} ${test_SOURCES})
  target_link_libraries(test_${name} PRIVATE horner_test_support ${test_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES
    LABELS "${test_LABELS}" SKIP_RETURN_CODE 77 TIMEOUT ${test_limit_seconds})
endfunction()

file(GLOB areas CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(area ${areas})
  get_filename_component(area ${area} DIRECTORY)
  add_subdirectory(${area})
endforeach()
