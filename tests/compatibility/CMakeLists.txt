# What was written against version 1 must work with every later release. The v1 files here are never edited: if a change
# needs one of them changed, the change is wrong. A later version adds files of its own.
foreach(language c cpp)
  add_executable(v1_program_${language} v1_program.${language})
  target_link_libraries(v1_program_${language} PRIVATE boundsmith::runtime)
  boundsmith_test_defaults(v1_program_${language})
  add_test(NAME Version1.Program.${language} COMMAND v1_program_${language} ${CMAKE_CURRENT_SOURCE_DIR}/v1.bounds)
endforeach()
set_target_properties(v1_program_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)

add_test(NAME Version1.SchemaConforms COMMAND flatbuffers::flatc --conform ${CMAKE_CURRENT_SOURCE_DIR}/v1.fbs --cpp
                                              ${BOUNDSMITH_SCHEMA})
set_tests_properties(Version1.Program.c Version1.Program.cpp Version1.SchemaConforms PROPERTIES LABELS quick)
