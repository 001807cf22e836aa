find_package(PNG REQUIRED)
find_package(Iconv REQUIRED)
# Both are used as headers alone. Debian keeps Dragonbox in a folder named for its version.
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
find_path(DRAGONBOX_INCLUDE_DIR dragonbox/dragonbox.h PATH_SUFFIXES dragonbox-1.1.3 REQUIRED)

file(GLOB io_sources CONFIGURE_DEPENDS *.c csv/*.c npy/*.c numbers/*.c numbers/*.cpp)
file(GLOB picture_sources CONFIGURE_DEPENDS pictures/*.c)
add_library(horner_io STATIC ${io_sources} ${picture_sources})
target_include_directories(horner_io SYSTEM PRIVATE
  ${FAST_FLOAT_INCLUDE_DIR} ${DRAGONBOX_INCLUDE_DIR})
target_compile_options(horner_io PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions -fno-rtti>)
target_link_libraries(horner_io
  PUBLIC horner_settings
  PRIVATE OpenMP::OpenMP_C Threads::Threads PNG::PNG Iconv::Iconv ${GMP_LIBRARY} m)
