# SPDX-License-Identifier: GPL-3.0-or-later
# A user's C++ program, which try-routes builds against an installation.
cmake_minimum_required(VERSION 3.16)
project(consumer LANGUAGES CXX)

find_package(orbgrand 0.1 REQUIRED COMPONENTS blocks)
add_executable(consumer consumer.cc)
target_link_libraries(consumer PRIVATE orbgrand::core orbgrand::blocks)
