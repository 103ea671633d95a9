# SPDX-License-Identifier: GPL-3.0-or-later
# The programs that the tests need, and `make test`.

if(ORBGRAND_PYTHON)
  add_test(NAME pytest WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMAND sh -c
    [[. "$0" && exec "$ORBGRAND_PYTHON" -P -m pytest]] "${PROJECT_BINARY_DIR}/environment.sh")
  set_tests_properties(pytest PROPERTIES TIMEOUT 3600)
endif()
