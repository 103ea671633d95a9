# SPDX-License-Identifier: GPL-3.0-or-later
orbgrand_python_module(_core PACKAGE orbgrand
  SOURCES batch.cc checkers.cc generators.cc measuring.cc module.cc
  LIBRARIES orbgrand::core)
target_include_directories(_core PRIVATE ../core)
# pybind11's headers take most of the compile time, so they are read once.
set_target_properties(_core PROPERTIES UNITY_BUILD ON)
# The loop over a batch's frames lives here.
target_compile_options(_core PRIVATE -fno-plt)
