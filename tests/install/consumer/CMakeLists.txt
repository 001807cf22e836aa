# An outside project: the C example on the shared library, and C++ on the static one.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

add_subdirectory(../../../examples/c example)

find_package(horner 1.0 REQUIRED)
add_executable(from_cpp from_cpp.cpp)
target_link_libraries(from_cpp PRIVATE horner::static)
