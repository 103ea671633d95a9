# SPDX-License-Identifier: GPL-3.0-or-later
# The build tree's python/ folder is importable: links to the sources, beside the compiled modules.
set(ORBGRAND_PYTHON_STAGE "${PROJECT_BINARY_DIR}/python")

# orbgrand_python_package(<folder under python/>)
function(orbgrand_python_package package)
  set(source "${PROJECT_SOURCE_DIR}/python/${package}")
  set(stage "${ORBGRAND_PYTHON_STAGE}/${package}")
  file(MAKE_DIRECTORY "${stage}")
  file(GLOB staged "${stage}/*")
  foreach(entry IN LISTS staged)
    if(NOT EXISTS "${entry}")
      file(REMOVE "${entry}")
    endif()
  endforeach()
  file(GLOB names CONFIGURE_DEPENDS RELATIVE "${source}" "${source}/*")
  list(REMOVE_ITEM names __pycache__)
  foreach(name IN LISTS names)
    if(NOT EXISTS "${stage}/${name}")
      file(CREATE_LINK "${source}/${name}" "${stage}/${name}" SYMBOLIC)
    endif()
  endforeach()
  install(DIRECTORY "${source}/" DESTINATION "${ORBGRAND_PYTHON_DIR}/${package}"
    PATTERN __pycache__ EXCLUDE)
endfunction()

# orbgrand_python_module(<name> PACKAGE <folder under python/> SOURCES ... LIBRARIES ...)
function(orbgrand_python_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" PACKAGE "SOURCES;LIBRARIES")
  pybind11_add_module(${name} NO_EXTRAS ${module_SOURCES})
  target_link_libraries(${name} PRIVATE ${module_LIBRARIES})
  # Bindings are glue: full optimisation would only double their compile time.
  target_compile_options(${name} PRIVATE -O1)
  string(REGEX REPLACE "[^/]+" ".." package_to_root "${module_PACKAGE}")
  set_target_properties(${name} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${ORBGRAND_PYTHON_STAGE}/${module_PACKAGE}"
    INSTALL_RPATH "$ORIGIN/${package_to_root}/${ORBGRAND_PYTHON_TO_LIBRARIES}")
  install(TARGETS ${name} LIBRARY DESTINATION "${ORBGRAND_PYTHON_DIR}/${module_PACKAGE}")
endfunction()

if(ORBGRAND_PYTHON)
  configure_file("${CMAKE_CURRENT_LIST_DIR}/environment.sh.in" environment.sh @ONLY)
endif()
