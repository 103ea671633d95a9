# SPDX-License-Identifier: GPL-3.0-or-later
# The build tree's python/ folder is importable: links to the sources, beside the compiled modules.
set(ORBGRAND_PYTHON_STAGE "${PROJECT_BINARY_DIR}/python")

# orbgrand_python_package(<folder under python/>)
function(orbgrand_python_package package)
  file(MAKE_DIRECTORY "${ORBGRAND_PYTHON_STAGE}/${package}")
  file(GLOB entries CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/python/${package}/*")
  list(FILTER entries EXCLUDE REGEX "__pycache__$")
  foreach(entry IN LISTS entries)
    get_filename_component(name "${entry}" NAME)
    file(CREATE_LINK "${entry}" "${ORBGRAND_PYTHON_STAGE}/${package}/${name}" SYMBOLIC)
  endforeach()
endfunction()

# orbgrand_python_module(<name> PACKAGE <folder under python/> SOURCES ... LIBRARIES ...)
function(orbgrand_python_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" PACKAGE "SOURCES;LIBRARIES")
  pybind11_add_module(${name} NO_EXTRAS ${module_SOURCES})
  target_link_libraries(${name} PRIVATE ${module_LIBRARIES})
  # Bindings are glue: full optimisation would only double their compile time.
  target_compile_options(${name} PRIVATE -O1)
  set_target_properties(${name} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${ORBGRAND_PYTHON_STAGE}/${module_PACKAGE}")
endfunction()
