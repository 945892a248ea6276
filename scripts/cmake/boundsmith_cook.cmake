# boundsmith_cook(<target> [ALL] SOURCES <model>... [OUTPUT_DIR <dir>] [BASE_DIR <dir>] [EMIT_GLTF]
#                 [OPTIONS <flag>...] [OUTPUTS <variable>])
#
# Adds a target that cooks each model with a command of its own: BASE_DIR/a/hero.glb to OUTPUT_DIR/a/hero.glb.bounds.
# They default to the current source and binary folders. OUTPUTS names a variable to receive the files that are made.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

function(boundsmith_cook target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "ALL;EMIT_GLTF" "OUTPUT_DIR;BASE_DIR;OUTPUTS" "SOURCES;OPTIONS")
  if(ARG_UNPARSED_ARGUMENTS OR NOT ARG_SOURCES)
    message(FATAL_ERROR "boundsmith_cook(${target}) needs SOURCES, and does not know \"${ARG_UNPARSED_ARGUMENTS}\".")
  endif()
  if(NOT TARGET boundsmith::cooker)
    message(FATAL_ERROR "boundsmith_cook() needs the cooker: build Boundsmith with BOUNDSMITH_COOKER set to ON.")
  endif()
  get_filename_component(base "${ARG_BASE_DIR}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_SOURCE_DIR}")
  get_filename_component(folder "${ARG_OUTPUT_DIR}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  # The build tool has decided that the output is stale. Only a cache may still answer for it.
  if(NOT ARG_OPTIONS MATCHES "(^|;)--cache")
    list(APPEND ARG_OPTIONS --force)
  endif()

  set(all_outputs "")
  foreach(source IN LISTS ARG_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(IS_PREFIX base "${source}" is_below)
    if(NOT is_below)
      message(FATAL_ERROR "boundsmith_cook(${target}): ${source} is not below BASE_DIR, ${base}.")
    endif()
    file(RELATIVE_PATH name "${base}" "${source}")
    set(bounds "${folder}/${name}.bounds")
    set(outputs "${bounds}")
    set(emit "")
    if(ARG_EMIT_GLTF)
      set(emit --emit-gltf "${folder}/${name}.glb")
      list(APPEND outputs "${folder}/${name}.glb")
    endif()
    string(MD5 key "${bounds}")
    set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/${key}.d")
    _boundsmith_settings_files("${source}" settings)
    add_custom_command(
      OUTPUT ${outputs}
      COMMAND boundsmith::cooker cook "${source}" -o "${bounds}" --depfile "${depfile}" ${emit} ${ARG_OPTIONS}
      COMMAND "${CMAKE_COMMAND}" -E touch_nocreate ${outputs}
      DEPENDS "${source}" boundsmith::cooker ${settings}
      DEPFILE "${depfile}"
      COMMENT "Cooking ${name}"
      VERBATIM)
    list(APPEND all_outputs ${outputs})
  endforeach()

  if(ARG_ALL)
    add_custom_target(${target} ALL DEPENDS ${all_outputs})
  else()
    add_custom_target(${target} DEPENDS ${all_outputs})
  endif()
  if(ARG_OUTPUTS)
    set(${ARG_OUTPUTS} "${all_outputs}" PARENT_SCOPE)
  endif()
endfunction()

# A depfile cannot name a sidecar or a project file that does not exist yet, so each build looks for new ones: beside the
# model, and above it within the source tree.
function(_boundsmith_settings_files source result)
  set(any_case "[bB][oO][uU][nN][dD][sS][mM][iI][tT][hH].[tT][oO][mM][lL]")
  set(files "")
  cmake_path(GET source PARENT_PATH folder)
  set(inside TRUE)
  while(inside)
    string(REGEX REPLACE "[][*?]" "?" pattern "${folder}")
    file(GLOB found CONFIGURE_DEPENDS "${pattern}/*${any_case}")
    string(TOLOWER "${source}.boundsmith.toml;${folder}/boundsmith.toml" wanted)
    foreach(file IN LISTS found)
      string(TOLOWER "${file}" lower)
      if(lower IN_LIST wanted)
        list(APPEND files "${file}")
      endif()
    endforeach()
    set(child "${folder}")
    cmake_path(GET child PARENT_PATH folder)
    cmake_path(IS_PREFIX CMAKE_SOURCE_DIR "${folder}" inside)
    if(folder STREQUAL child)
      break()
    endif()
  endwhile()
  set(${result} "${files}" PARENT_SCOPE)
endfunction()

cmake_policy(POP)
