add_library(horner_core_test_support STATIC batches.c oracle.c)
target_link_libraries(horner_core_test_support PUBLIC horner_test_support horner_internals)

foreach(name bounds evaluate layouts nested solve statistics calibration)
  horner_add_test(core_${name} SOURCES test_${name}.c LIBRARIES horner_core_test_support
                  LABELS opencl)
endforeach()
foreach(name arguments environment)
  horner_add_test(core_${name} SOURCES test_${name}.c LIBRARIES horner_core_test_support)
endforeach()
