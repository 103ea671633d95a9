# SPDX-License-Identifier: GPL-3.0-or-later
# What is installed besides libraries and Python packages, and the uninstall target.
include(CMakePackageConfigHelpers)

configure_file(cmake/orbgrandConfig.cmake . COPYONLY)
write_basic_package_version_file(orbgrandConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/orbgrandConfig.cmake "${PROJECT_BINARY_DIR}/orbgrandConfigVersion.cmake"
  DESTINATION "${ORBGRAND_LIBRARY_DIR}/cmake/orbgrand")

# Installs a folder under share/, and links it into the build tree, which is laid out alike.
function(orbgrand_data_folder source destination)
  install(DIRECTORY "${source}/" DESTINATION "${ORBGRAND_DATA_DIR}/${destination}"
    PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE)
  cmake_path(GET destination PARENT_PATH parent)
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/${parent}")
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${source}" "${PROJECT_BINARY_DIR}/share/${destination}"
    SYMBOLIC)
endfunction()

if(ORBGRAND_WITH_BLOCKS)
  orbgrand_data_folder(grc gnuradio/grc/blocks)
  orbgrand_data_folder(examples gnuradio/examples/orbgrand)
endif()

if(NOT SKBUILD)
  install(FILES README.md LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}")
  install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
  add_custom_target(uninstall VERBATIM COMMAND "${CMAKE_COMMAND}"
    -D "BUILD_DIR=${PROJECT_BINARY_DIR}" -P "${CMAKE_CURRENT_LIST_DIR}/Uninstall.cmake")
endif()
