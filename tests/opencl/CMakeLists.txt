if(NOT HORNER_OPENCL)
  horner_add_test(opencl_absent SOURCES test_absent.c LIBRARIES horner_internals)
  return()
endif()
include(../cli/command_test.cmake)

# Each test sees its own drivers, through a folder that holds their .icd files alone. Where a driver
# is not installed, the test fails for want of a device.
set(vendors ${CMAKE_CURRENT_BINARY_DIR}/vendors)
file(REMOVE_RECURSE ${vendors})
file(MAKE_DIRECTORY
  ${vendors}/none ${vendors}/pocl ${vendors}/rusticl ${vendors}/both ${vendors}/oclgrind)
foreach(driver pocl rusticl)
  foreach(folder ${driver} both)
    file(CREATE_LINK /etc/OpenCL/vendors/${driver}.icd ${vendors}/${folder}/${driver}.icd SYMBOLIC)
  endforeach()
endforeach()
find_library(OCLGRIND_DRIVER oclgrind-rt-icd PATH_SUFFIXES oclgrind)
file(WRITE ${vendors}/oclgrind/oclgrind.icd "${OCLGRIND_DRIVER}\n")

add_library(horner_opencl_jobs STATIC compare.c jobs.c workbench.c)
target_link_libraries(horner_opencl_jobs PUBLIC horner_test_support horner_internals)

# The shim wraps every OpenCL function that the backend calls.
add_library(horner_opencl_shim OBJECT shim/commands.c shim/devices.c shim/faults.c shim/setup.c)
target_include_directories(horner_opencl_shim PUBLIC ..)
target_link_libraries(horner_opencl_shim PUBLIC horner_settings ${CMAKE_DL_LIBS})
target_link_options(horner_opencl_shim INTERFACE LINKER:--export-dynamic)

# A test with a SHORT_FORM is long, and ./run test runs only its cases whose names hold that text.
function(add_device_test name drivers)
  cmake_parse_arguments(test "" "SHORT_FORM" "LIBRARIES;LABELS;ENVIRONMENT" ${ARGN})
  set(environment OCL_ICD_VENDORS=${vendors}/${drivers} ${test_ENVIRONMENT})
  horner_add_test(opencl_${name} SOURCES test_${name}.c
    LIBRARIES ${test_LIBRARIES} horner_opencl_jobs LABELS ${test_LABELS})
  set_tests_properties(opencl_${name} PROPERTIES ENVIRONMENT "${environment}")
  if(test_SHORT_FORM)
    set_property(TEST opencl_${name} APPEND PROPERTY LABELS long)
    add_test(NAME opencl_${name}_short COMMAND test_opencl_${name})
    set_tests_properties(opencl_${name}_short PROPERTIES LABELS "${test_LABELS}"
      ENVIRONMENT "${environment};HORNER_TEST_ONLY=${test_SHORT_FORM}"
      TIMEOUT ${test_limit_seconds})
  endif()
endfunction()

# These two follow HORNER_OPENCL, so that a second run covers the staged path.
add_device_test(same_bits pocl SHORT_FORM counts_around LABELS opencl)
add_device_test(process pocl LABELS opencl)

# These choose every setting for themselves, so that second run leaves them out.
foreach(name faults discrete_gpu buffers flushing launches choice)
  add_device_test(${name} pocl LABELS opencl shim LIBRARIES horner_opencl_shim)
endforeach()
set_property(TEST opencl_faults opencl_discrete_gpu APPEND PROPERTY LABELS long)
target_link_options(test_opencl_choice PRIVATE LINKER:--wrap=clock_seconds,--wrap=cpu_backend)

# The example is a user's program, so it links the loader. In its cell (3 + 3 / v^2) (3 v - 1) = 12,
# so v = 1.
find_library(OPENCL_LOADER NAMES OpenCL libOpenCL.so.1)
if(OPENCL_LOADER)
  add_executable(example_gas ${PROJECT_SOURCE_DIR}/examples/opencl/gas.c)
  target_link_libraries(example_gas PRIVATE horner_settings horner::horner ${OPENCL_LOADER})
  add_test(NAME opencl_example COMMAND example_gas)
  set_tests_properties(opencl_example PROPERTIES LABELS "opencl;no-sanitizer"
    ENVIRONMENT OCL_ICD_VENDORS=${vendors}/pocl TIMEOUT ${test_limit_seconds}
    PASS_REGULAR_EXPRESSION "Z = 0\\.7500000000")
endif()

add_device_test(oclgrind oclgrind SHORT_FORM many_slices LABELS stand-in no-sanitizer ENVIRONMENT
  OCLGRIND_CHECK_API=1 OCLGRIND_DATA_RACES=1 OCLGRIND_UNIFORM_WRITES=1
  OCLGRIND_MAX_WGSIZE=8 OCLGRIND_CONSTANT_MEM_SIZE=1024 OCLGRIND_LOCAL_MEM_SIZE=16384
  OCLGRIND_GLOBAL_MEM_SIZE=1048576 OCLGRIND_MAX_ERRORS=5 OCLGRIND_NUM_THREADS=1
  OCLGRIND_LOG=${CMAKE_CURRENT_BINARY_DIR}/oclgrind.log)

# llvmpipe compiles at each launch that misses its cache; the last two settings make that quicker.
set(rusticl_settings RUSTICL_ENABLE=llvmpipe RUSTICL_DEVICE_TYPE=gpu
  MESA_SHADER_CACHE_DIR=${CMAKE_CURRENT_BINARY_DIR}/mesa_cache
  GALLIVM_PERF=nopt LP_NATIVE_VECTOR_WIDTH=128)
add_device_test(rusticl both LABELS stand-in no-sanitizer long ENVIRONMENT ${rusticl_settings})

if(TARGET horner_cli)
  add_executable(horner_on_shim posing_command.c ${PROJECT_SOURCE_DIR}/host/cli/main.c)
  target_link_libraries(horner_on_shim PRIVATE horner_opencl_shim horner_cli)
  horner_add_command_test(opencl_drivers FILE test_drivers.py LABELS stand-in no-sanitizer long
    ENVIRONMENT HORNER_VENDORS=${vendors} ${rusticl_settings}
                HORNER_ON_SHIM=$<TARGET_FILE:horner_on_shim>)
endif()

# Both forms write the one log.
set_tests_properties(opencl_oclgrind opencl_oclgrind_short PROPERTIES RESOURCE_LOCK oclgrind_log)

# The longest tests start first, so that no core idles at the end of a run.
set_tests_properties(opencl_rusticl PROPERTIES COST 300)
set_tests_properties(opencl_oclgrind PROPERTIES COST 80)
# It builds every program, and ../core/CMakeLists.txt says why that needs the locks.
set_tests_properties(opencl_same_bits PROPERTIES
  COST 110 RESOURCE_LOCK "evaluation_programs;solving_programs")
