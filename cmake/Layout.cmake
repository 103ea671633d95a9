# SPDX-License-Identifier: GPL-3.0-or-later
# Where files are installed. Everything finds everything else by a relative path, so that the prefix
# may be chosen as late as `cmake --install --prefix`, and needs no ldconfig.
include(GNUInstallDirs)

if(SKBUILD)
  set(ORBGRAND_PYTHON_DIR .)
  set(ORBGRAND_LIBRARY_DIR orbgrand/lib)
  set(ORBGRAND_INCLUDE_DIR orbgrand/include)
  set(ORBGRAND_DATA_DIR "${SKBUILD_DATA_DIR}/share")
  set(ORBGRAND_PYTHON_TO_LIBRARIES "${ORBGRAND_LIBRARY_DIR}")
else()
  # Escaped, as the folder depends on the prefix: InstallSteps.cmake sets it while installing.
  set(ORBGRAND_PYTHON_DIR "\${ORBGRAND_SITE_DIR}")
  set(ORBGRAND_LIBRARY_DIR "${CMAKE_INSTALL_LIBDIR}")
  set(ORBGRAND_INCLUDE_DIR "${CMAKE_INSTALL_INCLUDEDIR}")
  set(ORBGRAND_DATA_DIR "${CMAKE_INSTALL_DATADIR}")
  file(RELATIVE_PATH ORBGRAND_PYTHON_TO_LIBRARIES
    "${CMAKE_INSTALL_PREFIX}/lib/python3/site-packages" "${CMAKE_INSTALL_FULL_LIBDIR}")
  if(ORBGRAND_PYTHON)
    install(CODE "
      set(ORBGRAND_INTERPRETER [[${Python3_EXECUTABLE}]])
      set(ORBGRAND_COMMAND_DIR [[${CMAKE_INSTALL_BINDIR}]])
      set(ORBGRAND_WITH_BLOCKS ${ORBGRAND_WITH_BLOCKS})
      include([[${CMAKE_CURRENT_LIST_DIR}/InstallSteps.cmake]])")
  endif()
endif()

# Dependencies outside the system's folders, such as a GNU Radio built from source, are found too.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
