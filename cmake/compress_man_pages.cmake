# Run by CPack on the staged files: Debian keeps man pages compressed.
file(GLOB_RECURSE pages ${CPACK_TEMPORARY_DIRECTORY}/horner*.1)
list(FILTER pages INCLUDE REGEX "/man1/[^/]*$")
if(pages)
  execute_process(COMMAND gzip -9 -n ${pages} COMMAND_ERROR_IS_FATAL ANY)
endif()
