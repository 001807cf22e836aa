cmake_minimum_required(VERSION 3.20)
project(horner VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Evaluate and solve millions of polynomials by Horner's method")

option(HORNER_OPENCL "Build the OpenCL backend, if the loader is found" ON)
option(HORNER_COMMAND "Build the horner command" ON)
option(HORNER_TESTS "Build the tests" ON)
option(HORNER_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(ARB_LIBRARY NAMES flint-arb arb)

# What every file of the project is compiled with. Contraction would break both the error-free
# transformations and the promise of the same bits everywhere.
add_library(horner_settings INTERFACE)
target_include_directories(horner_settings INTERFACE include host .)
target_compile_definitions(horner_settings INTERFACE _GNU_SOURCE)
target_compile_options(horner_settings INTERFACE
  -ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow -Wvla
  $<$<BOOL:${HORNER_WERROR}>:-Werror>)

# The library's internals, which tests may call too. Each backend adds its own sources.
file(GLOB library_sources CONFIGURE_DEPENDS
  host/common/*.c host/core/*.c host/core/*/*.c host/exact/*.c host/exact/*/*.c)
add_library(horner_internals STATIC ${library_sources})
target_link_libraries(horner_internals PUBLIC horner_settings OpenMP::OpenMP_C Threads::Threads
  $<$<BOOL:${ARB_LIBRARY}>:${ARB_LIBRARY}> ${FLINT_LIBRARY} ${GMP_LIBRARY} m)

foreach(part host/cpu host/reference host/opencl host/io host/cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()

if(HORNER_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

add_custom_target(products DEPENDS horner_command $<TARGET_NAME_IF_EXISTS:horner_mpi>)
