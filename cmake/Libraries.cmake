# SPDX-License-Identifier: GPL-3.0-or-later

# orbgrand_library(<name> OUTPUT_NAME <file name> HEADERS <folder under include/> SOURCES ...
#                  [PUBLIC <library>...] [PRIVATE <library>...])
# Makes the shared library orbgrand_<name>, known as orbgrand::<name> here and after find_package.
function(orbgrand_library name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "OUTPUT_NAME;HEADERS" "SOURCES;PUBLIC;PRIVATE")
  set(target orbgrand_${name})
  add_library(${target} SHARED ${library_SOURCES})
  add_library(orbgrand::${name} ALIAS ${target})
  target_link_libraries(${target} PUBLIC ${library_PUBLIC} PRIVATE ${library_PRIVATE})
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${ORBGRAND_INCLUDE_DIR}>")
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${library_OUTPUT_NAME} EXPORT_NAME ${name} INSTALL_RPATH "$ORIGIN")
  if(NOT SKBUILD) # A wheel cannot hold the links that a versioned library needs.
    set_target_properties(${target} PROPERTIES
      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  endif()

  install(TARGETS ${target} EXPORT orbgrand-${name} LIBRARY DESTINATION "${ORBGRAND_LIBRARY_DIR}")
  install(DIRECTORY "${PROJECT_SOURCE_DIR}/include/${library_HEADERS}/"
    DESTINATION "${ORBGRAND_INCLUDE_DIR}/${library_HEADERS}")
  install(EXPORT orbgrand-${name} NAMESPACE orbgrand::
    DESTINATION "${ORBGRAND_LIBRARY_DIR}/cmake/orbgrand")
  export(EXPORT orbgrand-${name} NAMESPACE orbgrand::
    FILE "${PROJECT_BINARY_DIR}/orbgrand-${name}.cmake")
endfunction()
