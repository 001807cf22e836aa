# With -DHORNER_FUZZ=ON and Clang these are libFuzzer programs; tests/fuzz/fuzz.sh builds and runs
# them. In any other build they replay their seeds as tests, so they keep working.
option(HORNER_FUZZ "Build the fuzz targets with libFuzzer" OFF)
if(NOT TARGET horner_io)
  return()
endif()

foreach(parser csv npy polynomial_text)
  add_executable(fuzz_${parser} fuzz_${parser}.c compare.c)
  target_link_libraries(fuzz_${parser} PRIVATE horner_io_transcript)
  if(HORNER_FUZZ)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${parser} PRIVATE replay.c)
    file(GLOB seeds CONFIGURE_DEPENDS seeds/${parser}/*)
    add_test(NAME fuzz_${parser} COMMAND fuzz_${parser} ${seeds})
  endif()
endforeach()
