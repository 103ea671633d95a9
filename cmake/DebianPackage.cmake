# SPDX-License-Identifier: GPL-3.0-or-later
# `cpack` in the build folder makes a .deb for the release of Debian that it runs on.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gr-orbgrand developers" CACHE STRING "The .deb's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "ORBGRAND decodes any short block code or CRC from soft symbols.
This package has the GNU Radio blocks, the Python and C++ libraries, and the
gr-orbgrand command.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
  "${PROJECT_SOURCE_DIR}/packaging/postinst" "${PROJECT_SOURCE_DIR}/packaging/prerm")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

math(EXPR next_minor "${Python3_VERSION_MINOR} + 1")
orbgrand_debian_packages(depends run)
list(APPEND depends "python3 (>= 3.${Python3_VERSION_MINOR}~)" "python3 (<< 3.${next_minor})")
orbgrand_debian_packages(recommends "radio|gui")
orbgrand_debian_packages(suggests cluster)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
list(JOIN recommends ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
list(JOIN suggests ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)

include(CPack)
