# What `cmake --install` and `cpack -G DEB` lay out. A folder with a program of its own installs that itself.

set(generated ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(
  OUTPUT formtally.1.gz formtally.bash _formtally
  COMMAND formtally manual man > formtally.1
  COMMAND gzip -9nf formtally.1
  COMMAND formtally manual bash > formtally.bash
  COMMAND formtally manual zsh > _formtally
  DEPENDS formtally
  COMMENT "Writing the man page and shell completion")
add_custom_target(manual ALL DEPENDS formtally.1.gz formtally.bash _formtally)

install(TARGETS formtally)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/templates DESTINATION ${CMAKE_INSTALL_DATADIR}/formtally)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/samples TYPE DOC)
install(FILES ${generated}/formtally.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/formtally.bash RENAME formtally
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# Debian's zsh looks in vendor-completions under /usr, and in site-functions elsewhere.
install(CODE "
  set(folder site-functions)
  if(CMAKE_INSTALL_PREFIX STREQUAL /usr)
    set(folder vendor-completions)
  endif()
  cmake_path(APPEND CMAKE_INSTALL_PREFIX \"${CMAKE_INSTALL_DATADIR}\" zsh \${folder} OUTPUT_VARIABLE folder)
  file(INSTALL \"${generated}/_formtally\" DESTINATION \"\${folder}\")")
install(DIRECTORY systemd/ DESTINATION lib/systemd/system)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "formtally maintainers" CACHE STRING "Who maintains this build of the package")
set(CPACK_PACKAGE_DESCRIPTION
"Reads scans of the QIDS-SR16 and IDS-SR30 depression questionnaires, or of
any form with circles or check boxes, and scores them. Doubtful marks go to
a person, who settles them in a browser, with an audit trail. Exports to
Excel, REDCap, CDISC SDTM, SPSS, Stata and the NIMH Data Archive.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is run or loaded as data, which dpkg-shlibdeps cannot see. Poppler draws the standard
# PDF fonts with URW's, the dingbats of a tick made in a PDF viewer among them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-urw-base35, poppler-utils, tesseract-ocr-eng")
include(CPack)
