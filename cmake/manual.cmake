# The man pages and the bash completion are made from the command's --help, so they cannot drift.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "No man pages or completion: making them runs the command")
  return()
endif()

set(manual_folder ${PROJECT_BINARY_DIR}/manual)
file(GLOB manual_scripts ${PROJECT_SOURCE_DIR}/scripts/manual/*)
add_custom_command(OUTPUT ${manual_folder}/completion/horner
  COMMAND sh ${PROJECT_SOURCE_DIR}/scripts/manual/generate.sh ${manual_folder} ${PROJECT_VERSION}
          ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:horner_command>
  DEPENDS horner_command ${manual_scripts}
  COMMENT "Making the man pages and the completion"
  VERBATIM)
add_custom_target(horner_manual ALL DEPENDS ${manual_folder}/completion/horner)
