# The binding is Python that loads the shared library from its own folder.
if(SKBUILD)
  set_property(TARGET horner PROPERTY VERSION)
  set_property(TARGET horner PROPERTY SOVERSION)
  install(TARGETS horner LIBRARY DESTINATION horner)
  return()
endif()

# The same package in the build tree, for PYTHONPATH=build/python.
set(package ${PROJECT_BINARY_DIR}/python/horner)
file(GLOB modules CONFIGURE_DEPENDS horner/*.py horner/py.typed)
add_custom_command(OUTPUT ${package}/libhorner.so
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${package}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${package}
  COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${package}
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:horner> ${package}/libhorner.so
  DEPENDS horner ${modules}
  COMMENT "Laying out the Python package"
  VERBATIM)
add_custom_target(horner_python ALL DEPENDS ${package}/libhorner.so)
