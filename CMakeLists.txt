cmake_minimum_required(VERSION 3.21)

file(STRINGS include/horner/context.h version REGEX "^#define HORNER_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(horner VERSION ${version} LANGUAGES C
        DESCRIPTION "Evaluate and solve millions of polynomials by Horner's method")

# As a subproject, only the library is built.
set(tests_default OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(tests_default AUTO)
endif()
option(HORNER_OPENCL "Build the OpenCL backend" ON)
option(HORNER_COMMAND "Build the horner command" ${PROJECT_IS_TOP_LEVEL})
option(HORNER_INSTALL "Add the rules of cmake --install" ${PROJECT_IS_TOP_LEVEL})
set(HORNER_TESTS ${tests_default} CACHE STRING "Build the tests: ON, OFF, or AUTO if they can be")
option(HORNER_WERROR "Treat warnings as errors" OFF)
option(HORNER_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
set(HORNER_WIDEST_ISA avx512 CACHE STRING
    "The widest x86 kernels to compile: avx512, avx2 or baseline. Fewer build sooner")
option(HORNER_NATIVE "Compile only the kernels that this machine would choose" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  include(host/python/pip.cmake)
endif()
if(HORNER_COMMAND)
  enable_language(CXX)
endif()

include(GNUInstallDirs)
include(cmake/settings.cmake)
include(cmake/dependencies.cmake)

# horner_internals is the library with its private functions, which tests may call too. All of it
# but the `cpu` backend, which takes the longest to compile, is in the objects of horner_host and
# horner_reference_f*. Each backend adds its own sources.
file(GLOB library_sources CONFIGURE_DEPENDS
  host/common/*.c host/core/*.c host/core/*/*.c host/exact/*.c host/exact/*/*.c)
add_library(horner_host OBJECT ${library_sources})
target_link_libraries(horner_host PUBLIC horner_settings OpenMP::OpenMP_C ${library_needs})
target_compile_definitions(horner_host PRIVATE HORNER_NO_WRAPPERS)
# These spend their time in FLINT.
horner_optimise_lightly(horner_host "/host/exact/(digits|multiply|multivariate|operations|writing)/")
set(host_objects $<TARGET_OBJECTS:horner_host>
  $<TARGET_OBJECTS:horner_reference_f64> $<TARGET_OBJECTS:horner_reference_f32>)
add_library(horner_internals STATIC ${host_objects})
target_link_libraries(horner_internals PUBLIC horner_settings OpenMP::OpenMP_C ${library_needs})
add_subdirectory(host/cpu)
add_subdirectory(host/reference)
add_subdirectory(host/opencl)
include(cmake/libraries.cmake)

if(HORNER_COMMAND)
  add_subdirectory(host/io)
  add_subdirectory(host/cli)
  include(cmake/manual.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(host/python)
  # All that is installed or measured, without the tests.
  add_custom_target(products)
  foreach(product horner horner_static horner_python horner_command horner_mpi horner_manual)
    if(TARGET ${product})
      add_dependencies(products ${product})
    endif()
  endforeach()
  if(HORNER_COMMAND)
    add_subdirectory(bench EXCLUDE_FROM_ALL)
  endif()
endif()

if(HORNER_INSTALL)
  include(cmake/install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/debian_package.cmake)
  endif()
endif()

if(building_tests)
  enable_testing()
  add_subdirectory(tests)
endif()
