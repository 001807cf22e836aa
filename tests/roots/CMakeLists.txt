include(../cli/command_test.cmake)

add_library(roots_test_support STATIC oracle.c problems.c families.c judge.c)
target_link_libraries(roots_test_support PUBLIC horner_test_support horner_internals)

foreach(name proofs interval series own_settings curve same_bits interface deflation verdict refine)
  horner_add_test(roots_${name} SOURCES test_${name}.c LIBRARIES roots_test_support)
endforeach()
if(HORNER_OPENCL)
  horner_add_test(roots_same_bits_opencl SOURCES test_same_bits.c LIBRARIES roots_test_support
                  LABELS opencl long)
  target_compile_definitions(test_roots_same_bits_opencl PRIVATE ON_OPENCL)
  horner_add_test(roots_device SOURCES test_device.c LIBRARIES roots_test_support
                  LABELS opencl long)
endif()
horner_add_command_test(roots_command FILE test_command.py)

# Adds to the hostile device a kernel of kernels/roots/list.h, built on loose arithmetic.
function(add_loose_kernel name file parameters)
  add_library(loose_${name} OBJECT loose_instance.c)
  target_compile_definitions(loose_${name} PRIVATE
    ${parameters} KERNEL_FILE="kernels/roots/${file}" CPU_KERNEL=loose_${name})
  target_compile_options(loose_${name} PRIVATE $<$<NOT:$<BOOL:${HORNER_SANITIZE}>>:-O1>)
  target_link_libraries(loose_${name} PRIVATE horner_settings)
  target_link_libraries(test_roots_hostile_device PRIVATE loose_${name})
endfunction()

# The hostile device takes its other kernels from the baseline instruction set.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND NOT HORNER_NATIVE)
  horner_add_test(roots_hostile_device SOURCES test_hostile_device.c LIBRARIES roots_test_support)
  target_link_options(test_roots_hostile_device PRIVATE LINKER:--wrap=cpu_backend)
  add_loose_kernel(roots_cubic per_polynomial/kernel.h "FIXED_DEGREE=3;LOW_DEGREE=1")
  add_loose_kernel(roots_real per_polynomial/kernel.h "")
  add_loose_kernel(roots_compensated per_polynomial/kernel.h "COMPLEX_ARITHMETIC=1;COMPENSATED=1")
  add_loose_kernel(isolate_quadratic interval/quadratic.h DEGREE_CLASS=1)
  add_loose_kernel(isolate_low interval/kernel.h DEGREE_CLASS=2)
  add_loose_kernel(weierstrass_sweep per_root/weierstrass.h "")
  add_loose_kernel(roots_series per_polynomial/kernel.h BASIS=ANY_BASIS)
endif()
