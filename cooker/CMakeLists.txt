if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Where GCC 12 vectorises straight-line code, it drops the rounding of a double to a float and back. The proofs need
  # exactly the numbers that the file holds.
  add_compile_options(-fno-tree-slp-vectorize)
endif()

if(NOT PROJECT_IS_TOP_LEVEL AND NOT MSVC)
  add_compile_options(-O2) # An engine's debug build still wants its assets cooked quickly.
endif()

# One static library per folder. Headers are included from here: "scene/scene.hpp".
function(boundsmith_cooker_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  add_library(boundsmith_${name} STATIC ${ARG_SOURCES})
  target_include_directories(boundsmith_${name} PUBLIC ${PROJECT_SOURCE_DIR}/cooker)
  target_link_libraries(boundsmith_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  boundsmith_target_defaults(boundsmith_${name})
endfunction()

add_subdirectory(scene)
add_subdirectory(import)
add_subdirectory(geometry)
add_subdirectory(motion)
add_subdirectory(meshlets)
add_subdirectory(bounds)
add_subdirectory(cook)
add_subdirectory(output)
add_subdirectory(verify)
add_subdirectory(pipeline)
add_subdirectory(cli)
