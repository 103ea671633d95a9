# SPDX-License-Identifier: GPL-3.0-or-later
# Finds GNU Radio, the Python that imports it, and the pybind11 that it was built with.
set(ORBGRAND_BLOCKS ON CACHE STRING "Build the GNU Radio blocks: ON, OFF or AUTO")
set_property(CACHE ORBGRAND_BLOCKS PROPERTY STRINGS ON OFF AUTO)
set(without_blocks "To build without the GNU Radio blocks, give CMake -DORBGRAND_BLOCKS=OFF, or \
give pip --config-settings=cmake.define.ORBGRAND_BLOCKS=OFF")

# Sets <result> to the path of GNU Radio's runtime module in <python>, or to nothing.
function(orbgrand_gnuradio_module result python)
  if(SKBUILD)
    # pip hides the environment's packages from a build, through PYTHONPATH.
    set(flags -E)
  endif()
  execute_process(
    COMMAND "${python}" ${flags} "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/find_gnuradio.py"
    OUTPUT_VARIABLE module OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${result} "${module}" PARENT_SCOPE)
endfunction()

function(orbgrand_imports_gnuradio verdict python)
  orbgrand_gnuradio_module(module "${python}")
  if(NOT module)
    set(${verdict} FALSE PARENT_SCOPE)
  endif()
endfunction()

# The first python3 on PATH is often not the one that has GNU Radio.
function(orbgrand_choose_python)
  if(ORBGRAND_BLOCKS)
    find_program(ORBGRAND_GNURADIO_PYTHON python3 VALIDATOR orbgrand_imports_gnuradio)
    if(ORBGRAND_GNURADIO_PYTHON AND NOT Python3_EXECUTABLE)
      set(Python3_EXECUTABLE "${ORBGRAND_GNURADIO_PYTHON}" PARENT_SCOPE)
    endif()
  endif()
endfunction()

# Python looks in GNU Radio's own folder for the blocks before it looks anywhere else.
function(orbgrand_warn_if_shadowed)
  get_filename_component(installed "${ORBGRAND_GNURADIO_MODULE}/../../orbgrand" ABSOLUTE)
  if(EXISTS "${installed}/__init__.py")
    message(NOTICE "Python will import the blocks in ${installed}, not those of this build. If they \
came from the .deb, remove them with: sudo apt-get remove gr-orbgrand")
  endif()
endfunction()

# AUTO insists on the blocks where this Python sees GNU Radio. It also builds them, if it can, where
# only another Python of the same version does: a wheel is seldom made where it will be installed.
macro(orbgrand_find_gnuradio)
  if(ORBGRAND_BLOCKS)
    orbgrand_gnuradio_module(ORBGRAND_GNURADIO_MODULE "${Python3_EXECUTABLE}")
    if(ORBGRAND_GNURADIO_MODULE OR NOT ORBGRAND_BLOCKS STREQUAL AUTO)
      set(blocks_required ON)
    endif()
    if(NOT ORBGRAND_GNURADIO_MODULE AND ORBGRAND_GNURADIO_PYTHON)
      orbgrand_gnuradio_module(other_module "${ORBGRAND_GNURADIO_PYTHON}")
      if(other_module MATCHES "${Python3_SOABI}")
        set(ORBGRAND_GNURADIO_MODULE "${other_module}")
      endif()
    endif()
    if(ORBGRAND_GNURADIO_MODULE)
      # GNU Radio would otherwise search for Boost.Test, and for a Python of its own choice.
      set(ENABLE_PYTHON OFF CACHE INTERNAL "")
      set(ENABLE_TESTING OFF CACHE INTERNAL "")
      if(POLICY CMP0167)
        cmake_policy(SET CMP0167 NEW) # Use Boost's own CMake files, not the retired FindBoost.
      endif()
      find_package(Gnuradio 3.10 CONFIG QUIET COMPONENTS blocks fec)
    endif()
    if(Gnuradio_FOUND)
      set(ORBGRAND_WITH_BLOCKS ON)
      string(REGEX REPLACE "/lib(64)?/.*" "" ORBGRAND_GNURADIO_PREFIX "${Gnuradio_DIR}")
      orbgrand_warn_if_shadowed()
    elseif(blocks_required)
      orbgrand_missing("GNU Radio 3.10 was not found for ${Python3_EXECUTABLE}, with its headers"
        gnuradio-dev "${without_blocks}")
    endif()
  endif()
endmacro()

# Modules share their classes only if pybind11 names its internals alike in both. The name holds the
# layout's version and the compiler's ABI, and a mismatch otherwise shows only on import.
function(orbgrand_require_matching_pybind11)
  set(name_pattern "__pybind11_internals_v[0-9A-Za-z_]+__")
  file(STRINGS "${ORBGRAND_GNURADIO_MODULE}" theirs REGEX "${name_pattern}" LIMIT_COUNT 1)
  string(REGEX MATCH "${name_pattern}" theirs "${theirs}")

  set(probe "${PROJECT_BINARY_DIR}/CMakeFiles/pybind11_internals.cc")
  file(WRITE "${probe}" "#include <pybind11/pybind11.h>\nname: PYBIND11_INTERNALS_ID\n")
  set(folders ${pybind11_INCLUDE_DIR} ${Python3_INCLUDE_DIRS})
  list(TRANSFORM folders PREPEND -I)
  execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -std=c++17 -E -P ${folders} "${probe}"
    COMMAND tail -n 1 OUTPUT_VARIABLE ours)
  string(REGEX REPLACE "[\" ]" "" ours "${ours}")
  string(REGEX MATCH "${name_pattern}" ours "${ours}")

  if(theirs AND NOT ours STREQUAL theirs)
    set(found "pybind11 ${pybind11_VERSION} in ${pybind11_DIR}")
    unset(pybind11_DIR CACHE)
    orbgrand_missing("${found}, with ${CMAKE_CXX_COMPILER}, gives ${ours}, but GNU Radio was built \
with ${theirs}, so the blocks would not import. Use GNU Radio's pybind11 and compiler"
      "pybind11-dev g++" "${without_blocks}")
  endif()
endfunction()
