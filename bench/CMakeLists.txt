# The native parts of the comparison, which run.py loads from ${PROJECT_BINARY_DIR}/bench.
find_package(GSL QUIET)
if(NOT GSL_FOUND)
  return()
endif()

add_library(bench_ours MODULE native/forms.c native/ours.c)
target_link_libraries(bench_ours PRIVATE horner_settings horner::horner)

# The peers get every advantage that a user could give them, and none of the project's restraint.
include(CheckCCompilerFlag)
check_c_compiler_flag(-mprefer-vector-width=512 HORNER_BENCH_WIDE_VECTORS)
add_library(bench_peers MODULE peers/limits.c peers/plain_c.c peers/vector_loop.c peers/with_gsl.c)
set(peer_flags -O3 -ffp-contract=fast -fno-math-errno -Wall -Wextra
  $<$<BOOL:${HORNER_WERROR}>:-Werror>)
target_compile_options(bench_peers PRIVATE ${peer_flags} -march=native
  $<$<BOOL:${HORNER_BENCH_WIDE_VECTORS}>:-mprefer-vector-width=512>)
target_link_libraries(bench_peers PRIVATE GSL::gsl OpenMP::OpenMP_C m)

# On a processor with AVX-512, this is the loop of one without.
add_library(bench_loop_avx2 MODULE peers/vector_loop.c)
target_compile_options(bench_loop_avx2 PRIVATE ${peer_flags}
  "$<$<BOOL:${HORNER_BENCH_WIDE_VECTORS}>:-mavx2;-mfma>")
target_link_libraries(bench_loop_avx2 PRIVATE OpenMP::OpenMP_C)

set_target_properties(bench_ours bench_peers bench_loop_avx2 PROPERTIES
  PREFIX "" C_VISIBILITY_PRESET default LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_executable(bench_stopwatch native/stopwatch.c)
target_link_libraries(bench_stopwatch PRIVATE horner_settings)
set_target_properties(bench_stopwatch PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_custom_target(peers DEPENDS bench_ours bench_peers bench_loop_avx2 bench_stopwatch)
