# The algorithms are headers of plain functions on the type `real`. The adaptor includes them, and
# is compiled once for each precision. Its time goes into the C library's fma, so -O3 gains nothing.
file(GLOB adaptors CONFIGURE_DEPENDS adaptor/*.c)
list(FILTER adaptors EXCLUDE REGEX "/backend\\.c$")
foreach(precision 64 32)
  add_library(horner_reference_f${precision} OBJECT ${adaptors})
  target_compile_definitions(horner_reference_f${precision} PRIVATE PRECISION=${precision})
  target_compile_options(horner_reference_f${precision} PRIVATE
    -Wdouble-promotion $<$<CONFIG:Release>:-O2>)
  target_link_libraries(horner_reference_f${precision} PRIVATE horner_settings)
endforeach()
target_sources(horner_host PRIVATE adaptor/backend.c)
