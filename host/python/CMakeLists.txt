# The package: Python sources, a native module that holds the library, and the command.

# An interpreter that was built without the sanitizers cannot load a module that has them.
if(HORNER_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND AND SKBUILD)
  message(FATAL_ERROR "horner needs Python's headers: apt-get install python3-dev")
elseif(NOT Python_FOUND)
  message(STATUS "The Python package is left out: it needs Python's headers (python3-dev)")
  return()
endif()

file(GLOB native_sources CONFIGURE_DEPENDS native/*.c)
# Tables are read by the command's rules for names. The linker drops the rest of these files.
set(naming_sources text.c csv/names.c csv/powers.c
  numbers/numeral.c numbers/variables.c)
list(TRANSFORM naming_sources PREPEND ${PROJECT_SOURCE_DIR}/host/io/)
add_library(horner_native MODULE ${native_sources} ${naming_sources})
target_compile_options(horner_native PRIVATE -ffunction-sections)
target_compile_definitions(horner_native PRIVATE Py_LIMITED_API=0x030A0000)
target_include_directories(horner_native SYSTEM PRIVATE ${Python_INCLUDE_DIRS})
target_link_libraries(horner_native PRIVATE horner_settings horner::static Threads::Threads)
# The library's symbols stay private, so that a libhorner.so in the same process cannot take over.
target_link_options(horner_native PRIVATE LINKER:--exclude-libs,ALL LINKER:--gc-sections)
set(package ${PROJECT_BINARY_DIR}/python/horner)
set_target_properties(horner_native PROPERTIES PREFIX "" OUTPUT_NAME _native SUFFIX .abi3.so
  LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)

if(SKBUILD)
  add_custom_target(horner_python DEPENDS horner_native)
  install(TARGETS horner_native DESTINATION horner)
  if(HORNER_COMMAND)
    add_dependencies(horner_python horner_command)
    set_target_properties(horner_command PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS horner_command DESTINATION _horner_command)
  endif()
  return()
endif()

# The same package in the build tree, for PYTHONPATH=build/python.
file(GLOB modules CONFIGURE_DEPENDS horner/*.py horner/*.pyi horner/py.typed)
set(launcher ${PROJECT_BINARY_DIR}/python/_horner_command)
configure_file(_horner_command/__init__.py ${launcher}/__init__.py COPYONLY)
file(CREATE_LINK ../../horner ${launcher}/horner SYMBOLIC)
add_custom_command(OUTPUT package.stamp
  COMMAND find ${package} -mindepth 1 ! -name _native.abi3.so -delete
  COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${package}
  COMMAND ${CMAKE_COMMAND} -E touch package.stamp
  DEPENDS horner_native ${modules}
  COMMENT "Laying out the Python package"
  VERBATIM)
add_custom_target(horner_python ALL DEPENDS package.stamp)
