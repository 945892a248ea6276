set(header ${CMAKE_CURRENT_BINARY_DIR}/bounds_generated.h)
add_custom_command(
  OUTPUT ${header}
  COMMAND flatbuffers::flatc --cpp --scoped-enums -o ${CMAKE_CURRENT_BINARY_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/bounds.fbs
  DEPENDS bounds.fbs
  VERBATIM)
add_library(boundsmith_schema INTERFACE ${header})
target_include_directories(boundsmith_schema SYSTEM INTERFACE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(boundsmith_schema INTERFACE flatbuffers::flatbuffers)
