# SPDX-License-Identifier: GPL-3.0-or-later
# find_package(orbgrand) gives orbgrand::core, and with COMPONENTS blocks also orbgrand::blocks.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/orbgrand-core.cmake")

foreach(component IN LISTS orbgrand_FIND_COMPONENTS)
  if(EXISTS "${CMAKE_CURRENT_LIST_DIR}/orbgrand-${component}.cmake")
    if(component STREQUAL "blocks")
      find_dependency(Gnuradio 3.10 COMPONENTS blocks fec)
    endif()
    include("${CMAKE_CURRENT_LIST_DIR}/orbgrand-${component}.cmake")
    set(orbgrand_${component}_FOUND TRUE)
  elseif(orbgrand_FIND_REQUIRED_${component})
    set(orbgrand_FOUND FALSE)
    set(orbgrand_NOT_FOUND_MESSAGE "This installation has no component '${component}'. There are \
'core' and, if it was built with GNU Radio, 'blocks'.")
  endif()
endforeach()
