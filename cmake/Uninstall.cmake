# SPDX-License-Identifier: GPL-3.0-or-later
# Removes the files of the last installation from BUILD_DIR, and our folders that this leaves empty.
cmake_minimum_required(VERSION 3.25)

set(manifest "${BUILD_DIR}/install_manifest.txt")
if(NOT EXISTS "${manifest}")
  message(FATAL_ERROR "Nothing was installed from ${BUILD_DIR}")
endif()
file(STRINGS "${manifest}" files ENCODING UTF-8)
list(TRANSFORM files PREPEND "$ENV{DESTDIR}")

foreach(file IN LISTS files)
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET file STEM stem)
  file(GLOB bytecode "${folder}/__pycache__/${stem}.*.pyc")
  file(REMOVE "${file}" ${bytecode})
  if(EXISTS "${file}")
    message(FATAL_ERROR "Cannot remove ${file}. Uninstall as the user who installed.")
  endif()
  list(APPEND folders "${folder}" "${folder}/__pycache__")
endforeach()

# An empty folder would still import, as a namespace package. rmdir spares those that hold anything.
list(FILTER folders INCLUDE REGEX "/(gr-)?orbgrand(/|$)")
list(REMOVE_DUPLICATES folders)
list(SORT folders ORDER DESCENDING)
execute_process(COMMAND rmdir ${folders} ERROR_QUIET)
file(REMOVE "${manifest}")
list(LENGTH files count)
message(STATUS "Removed ${count} files")
