# One static library per folder. Headers are included from here: "scene/scene.hpp".
function(boundsmith_cooker_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  add_library(boundsmith_${name} STATIC ${ARG_SOURCES})
  target_include_directories(boundsmith_${name} PUBLIC ${PROJECT_SOURCE_DIR}/cooker)
  target_link_libraries(boundsmith_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  boundsmith_target_defaults(boundsmith_${name})
endfunction()

add_subdirectory(scene)
