# What `make install` installs. A build with sanitizers is for the tests alone.
if(GATEHOUSE_SANITIZE)
    return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(made ${PROJECT_BINARY_DIR}/install)

# Fills in packaging/NAME.in while installing, since only then is the prefix known.
function(install_template name destination)
    install(CODE "
        get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}/\" ABSOLUTE)
        set(bindir [[${CMAKE_INSTALL_BINDIR}]])
        set(libdir [[${CMAKE_INSTALL_LIBDIR}]])
        set(includedir [[${CMAKE_INSTALL_INCLUDEDIR}]])
        set(version ${PROJECT_VERSION})
        configure_file([[${packaging}/${name}.in]] [[${made}/${name}]] @ONLY)")
    install(FILES ${made}/${name} DESTINATION ${destination})
endfunction()

# The program and its service

install(TARGETS gatehouse)
install_template(gatehouse.service lib/systemd/system)
install(FILES ${packaging}/gatehouse.sysusers DESTINATION lib/sysusers.d RENAME gatehouse.conf)
install(FILES ${packaging}/gatehouse.tmpfiles DESTINATION lib/tmpfiles.d RENAME gatehouse.conf)

install(FILES ${packaging}/debian/copyright TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)

# Man pages and completions, which the program itself writes

if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    string(TIMESTAMP today %Y-%m-%d UTC) # Or the day of $SOURCE_DATE_EPOCH.
    add_custom_command(OUTPUT ${made}/man1/gatehouse.1 ${made}/gatehouse ${made}/_gatehouse
        COMMAND ${CMAKE_COMMAND} -E rm -rf ${made}/man1
        COMMAND ${CMAKE_COMMAND} -E make_directory ${made}/man1
        COMMAND gatehouse man-pages ${made}/man1 --date ${today}
        COMMAND gatehouse completions bash > ${made}/gatehouse
        COMMAND gatehouse completions zsh > ${made}/_gatehouse
        DEPENDS gatehouse
        VERBATIM)
    add_custom_target(reference ALL DEPENDS ${made}/man1/gatehouse.1)
    install(DIRECTORY ${made}/man1 TYPE MAN)
    install(FILES ${made}/gatehouse
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    install(FILES ${made}/_gatehouse DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
endif()

# The library

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/gatehouse)
install(DIRECTORY include/gatehouse TYPE INCLUDE)
install(TARGETS gatehouse_shared gatehouse_archive EXPORT gatehouse
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT gatehouse NAMESPACE gatehouse:: FILE gatehouse-config.cmake DESTINATION ${package})
write_basic_package_version_file(${made}/gatehouse-config-version.cmake
    COMPATIBILITY SameMinorVersion)
install(FILES ${made}/gatehouse-config-version.cmake DESTINATION ${package})
install_template(gatehouse.pc ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
