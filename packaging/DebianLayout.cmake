# CPack runs this on the staged files, to put them as Debian has them.
set(main "${CPACK_TEMPORARY_DIRECTORY}/main${CPACK_PACKAGING_INSTALL_PREFIX}/share")
file(RENAME "${main}/zsh/site-functions" "${main}/zsh/vendor-completions")
configure_file("${main}/doc/circa/LICENSE" "${main}/doc/circa/copyright" COPYONLY)

set(mpi "${CPACK_TEMPORARY_DIRECTORY}/mpi${CPACK_PACKAGING_INSTALL_PREFIX}/share")
if(EXISTS "${mpi}")
  file(COPY "${main}/doc/circa/copyright" DESTINATION "${mpi}/doc/circa-mpi")
endif()

file(GLOB pages "${main}/man/man1/*.1" "${mpi}/man/man1/*.1")
execute_process(COMMAND gzip -9n ${pages} COMMAND_ERROR_IS_FATAL ANY)
