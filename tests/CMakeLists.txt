# SPDX-License-Identifier: GPL-3.0-or-later
# The programs that the tests need, and `make test`.

add_executable(core_sweep core/sweep.cc)
target_link_libraries(core_sweep PRIVATE orbgrand::core)
target_include_directories(core_sweep PRIVATE ../lib/core)
target_compile_options(core_sweep PRIVATE -O1)
add_test(NAME core_sweep COMMAND core_sweep)

if(ORBGRAND_PYTHON)
  add_test(NAME pytest WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMAND sh -c
    [[. "$0" && exec "$ORBGRAND_PYTHON" -P -m pytest]] "${PROJECT_BINARY_DIR}/environment.sh")
  set_tests_properties(pytest PROPERTIES TIMEOUT 3600)
endif()
