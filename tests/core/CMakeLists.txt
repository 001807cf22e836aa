add_library(horner_core_test_support STATIC batches.c oracle.c forms.c)
target_link_libraries(horner_core_test_support PUBLIC horner_test_support horner_internals)

foreach(name bounds evaluate forms curves layouts storage nested solve inverse solve_forms statistics
             calibration multivariate maps quantised)
  horner_add_test(core_${name} SOURCES test_${name}.c LIBRARIES horner_core_test_support
                  LABELS opencl)
endforeach()
# Tests that need the same OpenCL programs take turns. Side by side, each would miss the driver's
# cache and build them all.
set_tests_properties(core_bounds core_evaluate core_forms core_curves PROPERTIES
                     COST 20 RESOURCE_LOCK evaluation_programs)
set_tests_properties(core_solve core_inverse core_solve_forms PROPERTIES
                     COST 100 RESOURCE_LOCK solving_programs)

foreach(name arguments environment independent_rows)
  horner_add_test(core_${name} SOURCES test_${name}.c LIBRARIES horner_core_test_support)
endforeach()

horner_add_test(core_parallel SOURCES test_parallel.c LIBRARIES horner_internals)
horner_add_test(core_threads SOURCES test_threads.c ${PROJECT_SOURCE_DIR}/host/common/cpu_quota.c
                LIBRARIES OpenMP::OpenMP_C ${CMAKE_DL_LIBS} LABELS no-sanitizer)
target_compile_definitions(test_core_threads PRIVATE SHARED_LIBRARY="$<TARGET_FILE:horner>")
add_dependencies(test_core_threads horner)
