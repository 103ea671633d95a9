# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.25)
project(my_plugins LANGUAGES CXX)

find_package(orbgrand REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

pybind11_add_module(my_plugins NO_EXTRAS my_plugins.cc)
target_link_libraries(my_plugins PRIVATE orbgrand::core)
