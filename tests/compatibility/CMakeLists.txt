# What was written against a release must work with every later one. The files here, v1 of release 1.0 and v1_1 of release
# 1.1, are never edited: if a change needs one of them changed, the change is wrong. A later release adds files of its own.
function(add_release_tests files name)
  foreach(language c cpp)
    add_executable(${files}_program_${language} ${files}_program.${language})
    target_link_libraries(${files}_program_${language} PRIVATE boundsmith::runtime)
    boundsmith_test_defaults(${files}_program_${language})
    add_test(NAME ${name}.Program.${language} COMMAND ${files}_program_${language}
                                                      ${CMAKE_CURRENT_SOURCE_DIR}/${files}.bounds)
  endforeach()
  set_target_properties(${files}_program_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)

  add_test(NAME ${name}.SchemaConforms COMMAND flatbuffers::flatc --conform ${CMAKE_CURRENT_SOURCE_DIR}/${files}.fbs --cpp
                                               ${BOUNDSMITH_SCHEMA})
  set_tests_properties(${name}.Program.c ${name}.Program.cpp ${name}.SchemaConforms PROPERTIES LABELS quick)
endfunction()

add_release_tests(v1 Version1)
add_release_tests(v1_1 Release11)
