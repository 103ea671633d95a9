# SPDX-License-Identifier: GPL-3.0-or-later
# Finds what the build needs, or stops with the name of the package to install.
# Sets ORBGRAND_WITH_BLOCKS.

# orbgrand_missing(<what> <Debian package> [<another way out>])
function(orbgrand_missing what package)
  message(FATAL_ERROR
    "${what}. On Debian and its relatives:\n  sudo apt-get install ${package}\n${ARGN}")
endfunction()

# orbgrand_debian_packages(<result> <purpose in packaging/debian-packages.txt>)
function(orbgrand_debian_packages result purpose)
  file(STRINGS "${PROJECT_SOURCE_DIR}/packaging/debian-packages.txt" lines REGEX "^(${purpose}) ")
  string(REGEX MATCHALL "[^ ;]+" packages "${lines}")
  list(FILTER packages EXCLUDE REGEX "^(${purpose})$")
  set(${result} "${packages}" PARENT_SCOPE)
endfunction()

function(orbgrand_require_python_modules)
  orbgrand_debian_packages(modules run)
  list(FILTER modules INCLUDE REGEX "^python3-")
  list(TRANSFORM modules REPLACE "^python3-" "")
  execute_process(
    COMMAND "${Python3_EXECUTABLE}" -c
      "import importlib.util as u, sys; print(*(m for m in sys.argv[1:] if not u.find_spec(m)))"
      ${modules}
    OUTPUT_VARIABLE missing OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(missing)
    string(REGEX REPLACE "([^ ]+)" "python3-\\1" packages "${missing}")
    orbgrand_missing("${Python3_EXECUTABLE} cannot import: ${missing}" "${packages}")
  endif()
endfunction()

find_package(Threads REQUIRED)
find_package(hwy CONFIG QUIET)
if(NOT hwy_FOUND)
  orbgrand_missing("The SIMD library Highway was not found" libhwy-dev)
endif()

set(ORBGRAND_WITH_BLOCKS OFF)
if(NOT ORBGRAND_PYTHON)
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/GnuRadio.cmake")
orbgrand_choose_python()
find_package(Python3 3.11 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python3_FOUND)
  orbgrand_missing("Python 3.11 or later was not found with its headers" python3-dev)
endif()
orbgrand_find_gnuradio()

if(ORBGRAND_WITH_BLOCKS AND NOT pybind11_DIR)
  # GNU Radio's own pybind11 comes ahead of any that pip or conda has put on the search path.
  find_package(pybind11 CONFIG QUIET NO_DEFAULT_PATH PATHS "${ORBGRAND_GNURADIO_PREFIX}" /usr)
endif()
if(NOT pybind11_FOUND)
  find_package(pybind11 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  orbgrand_missing("pybind11 was not found" pybind11-dev)
endif()
if(ORBGRAND_WITH_BLOCKS)
  orbgrand_require_matching_pybind11()
endif()
if(NOT SKBUILD)
  orbgrand_require_python_modules()
endif()
message(STATUS "Python: ${Python3_EXECUTABLE}; GNU Radio blocks: ${ORBGRAND_WITH_BLOCKS}")
