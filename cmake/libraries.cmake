# The libraries that users link: horner::horner (shared) and horner::static.
#
# An archive has no hidden symbols, so internal names would clash with a user's. The internals are
# therefore linked into one object first, in which all but the horner_* interface is made local.
set(prelinked ${PROJECT_BINARY_DIR}/horner.o)
set(cross_flag "")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
  set(cross_flag ${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET})
endif()
add_custom_command(OUTPUT ${prelinked}
  COMMAND ${CMAKE_C_COMPILER} ${cross_flag} -r -nostdlib -o ${prelinked}
          -Wl,-d,--whole-archive $<TARGET_FILE:horner_internals> -Wl,--no-whole-archive
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden --wildcard --keep-global-symbol=horner_* ${prelinked}
  DEPENDS horner_internals
  COMMENT "Hiding the library's internal symbols"
  VERBATIM)
add_custom_target(horner_prelinked DEPENDS ${prelinked})

add_library(horner SHARED ${prelinked})
add_library(horner_static STATIC ${prelinked})
add_library(horner::horner ALIAS horner)
add_library(horner::static ALIAS horner_static)

foreach(library horner horner_static)
  add_dependencies(${library} horner_prelinked)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME horner LINKER_LANGUAGE C
    ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_options(${library} PUBLIC ${sanitizer_flags})
endforeach()

# nodelete: OpenMP's idle threads would crash if dlclose took their code away.
set(version_script ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_link_libraries(horner PRIVATE ${library_needs})
target_link_options(horner PRIVATE LINKER:--version-script=${version_script} LINKER:-z,nodelete)
set_target_properties(horner PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINK_DEPENDS ${version_script}
  INSTALL_RPATH_USE_LINK_PATH ON)

# The static library's needs as -L and -l flags, which hold on any machine with the same packages.
set(static_link_flags "")
foreach(need ${library_needs})
  if(IS_ABSOLUTE ${need})
    get_filename_component(folder ${need} DIRECTORY)
    if(NOT folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
      list(APPEND static_link_flags -L${folder})
    endif()
    get_filename_component(need ${need} NAME_WE)
    string(REGEX REPLACE "^lib" "" need ${need})
  endif()
  list(APPEND static_link_flags -l${need})
endforeach()
list(JOIN static_link_flags " " static_link_flags)
target_link_libraries(horner_static INTERFACE
  "$<BUILD_INTERFACE:${library_needs}>" "$<INSTALL_INTERFACE:${static_link_flags}>")
set_target_properties(horner_static PROPERTIES EXPORT_NAME static)
