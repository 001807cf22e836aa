# What cmake --install puts in place. No installed file names the prefix, so it can be moved.
include(CMakePackageConfigHelpers)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME horner)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/horner)
set(pkg_config_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(HORNER_NATIVE)
  install(CODE [[message(WARNING "This build has kernels for this machine's instruction set alone. "
                                 "For other machines, run ./run build first.")]])
endif()
install(TARGETS horner horner_static EXPORT horner)
install(DIRECTORY include/horner TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/horner RENAME copyright)

install(EXPORT horner NAMESPACE horner:: FILE horner-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(horner-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/horner-config.cmake ${PROJECT_BINARY_DIR}/horner-config-version.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH headers_from_pkg_config
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/horner.pc.in horner.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/horner.pc DESTINATION ${pkg_config_folder})

if(TARGET horner_command)
  set_target_properties(horner_command PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS horner_command)
  install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/horner)
endif()
if(TARGET horner_mpi)
  set_target_properties(horner_mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS horner_mpi COMPONENT mpi)
endif()
if(TARGET horner_manual)
  install(DIRECTORY ${manual_folder}/man1 TYPE MAN)
  install(FILES ${manual_folder}/completion/horner
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
