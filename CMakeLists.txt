# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.25)

file(STRINGS python/orbgrand/_version.py version REGEX "^VERSION")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(gr-orbgrand VERSION ${version} LANGUAGES CXX
  DESCRIPTION "GNU Radio decoder for short block codes and CRCs that guesses the noise")

option(ORBGRAND_PYTHON "Build the Python library and the commands" ON)
option(ORBGRAND_TESTS "Build the programs that the tests need" ON)
option(ORBGRAND_CCACHE "Compile through ccache, if it is installed" ON)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layout.cmake)
include(cmake/Libraries.cmake)
include(cmake/PythonPackages.cmake)

add_subdirectory(lib/core)
if(ORBGRAND_PYTHON)
  add_subdirectory(lib/bindings)
  add_subdirectory(lib/channel)
  orbgrand_python_package(orbgrand)
endif()
if(ORBGRAND_WITH_BLOCKS)
  # lib/blocks
endif()
if(ORBGRAND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

include(cmake/Install.cmake)
if(ORBGRAND_WITH_BLOCKS AND NOT SKBUILD)
  include(cmake/DebianPackage.cmake)
endif()
