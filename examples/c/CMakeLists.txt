# Builds the example against an installed horner or, given -DHORNER_GIT=URL, fetches its source.
cmake_minimum_required(VERSION 3.21)
project(example LANGUAGES C)

if(HORNER_GIT)
  include(FetchContent)
  FetchContent_Declare(horner GIT_REPOSITORY ${HORNER_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(horner)
else()
  find_package(horner 1 REQUIRED)
endif()

add_executable(example example.c)
target_link_libraries(example PRIVATE horner::horner)
