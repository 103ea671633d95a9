# SPDX-License-Identifier: GPL-3.0-or-later
# Runs while installing, when the prefix is known: sets ORBGRAND_SITE_DIR, and writes the command.
cmake_policy(VERSION 3.25)

block(PROPAGATE ORBGRAND_SITE_DIR CMAKE_INSTALL_MANIFEST_FILES)
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
  execute_process(
    COMMAND "${ORBGRAND_INTERPRETER}" "${CMAKE_CURRENT_LIST_DIR}/site_folder.py" "${prefix}"
    OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  list(POP_FRONT answer ORBGRAND_SITE_DIR searched)

  cmake_path(ABSOLUTE_PATH ORBGRAND_COMMAND_DIR BASE_DIRECTORY "${prefix}" OUTPUT_VARIABLE bin)
  file(RELATIVE_PATH command_to_packages "${bin}" "${prefix}/${ORBGRAND_SITE_DIR}")
  configure_file("${CMAKE_CURRENT_LIST_DIR}/command.in" "$ENV{DESTDIR}${bin}/gr-orbgrand" @ONLY
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
                     GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${bin}/gr-orbgrand")

  if(NOT searched)
    message(NOTICE "Python does not search ${prefix}. The gr-orbgrand command works as it is; your \
own scripts need PYTHONPATH=${prefix}/${ORBGRAND_SITE_DIR}")
  endif()

  # Companion does not search ~/.local/share, but it does search the user's hierarchical blocks.
  if(ORBGRAND_WITH_BLOCKS AND prefix STREQUAL "$ENV{HOME}/.local" AND NOT DEFINED ENV{DESTDIR})
    execute_process(
      COMMAND "${ORBGRAND_INTERPRETER}" -c
        "from gnuradio.grc.core.Config import Config; print(Config('3.10').hier_block_lib_dir)"
      OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
    file(GLOB definitions "${CMAKE_CURRENT_LIST_DIR}/../grc/*.yml")
    file(INSTALL ${definitions} DESTINATION "${folder}/orbgrand")
  endif()
endblock()
