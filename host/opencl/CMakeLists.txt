if(NOT HORNER_OPENCL)
  target_sources(horner_host PRIVATE absent.c)
  return()
endif()

# Programs are built at run time, far from the source tree, so the library carries the text.
file(GLOB_RECURSE kernel_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/*.h)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded_kernels.c)
add_custom_command(OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${embedded}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake ${kernel_files}
  COMMENT "Embedding the kernels" VERBATIM)
add_custom_target(horner_embedded_kernels DEPENDS ${embedded})
add_dependencies(horner_host horner_embedded_kernels)

file(GLOB sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/absent.c)
target_sources(horner_host PRIVATE ${sources} ${embedded})
target_include_directories(horner_settings SYSTEM INTERFACE ${OPENCL_INCLUDE_DIR})
horner_optimise_lightly(horner_host "/host/opencl/[a-z_]+\\.c$"
                        ${CMAKE_CURRENT_SOURCE_DIR}/planes.c)
