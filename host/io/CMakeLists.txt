file(GLOB io_sources CONFIGURE_DEPENDS *.c csv/*.c npy/*.c rows/*.c numbers/*.c numbers/*.cpp)
file(GLOB picture_sources CONFIGURE_DEPENDS pictures/*.c)
add_library(horner_io STATIC ${io_sources} ${picture_sources})
target_include_directories(horner_io SYSTEM PRIVATE
  ${FAST_FLOAT_INCLUDE_DIR} ${DRAGONBOX_INCLUDE_DIR})
target_compile_options(horner_io PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions -fno-rtti>)
target_link_libraries(horner_io
  PUBLIC horner_settings
  PRIVATE OpenMP::OpenMP_C Threads::Threads PNG::PNG ZLIB::ZLIB Iconv::Iconv ${MPFR_LIBRARY} ${GMP_LIBRARY} m)
# These read a file's first lines, once.
horner_optimise_lightly(horner_io
  "/csv/(coefficients|columns|head|planner|powers|suspicions|term_layout|units)\\.c$")
