# Without BOUNDSMITH_FUZZERS they are only compiled, so that they keep up with the code that they call.
function(boundsmith_fuzzer name library)
  if(BOUNDSMITH_FUZZERS)
    add_executable(${name} ${name}.cpp)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${name}.cpp)
  endif()
  target_link_libraries(${name} PRIVATE ${library})
  boundsmith_test_defaults(${name})
endfunction()

boundsmith_fuzzer(fbx_fuzzer boundsmith_fbx)
boundsmith_fuzzer(gltf_fuzzer boundsmith_gltf)
boundsmith_fuzzer(runtime_fuzzer boundsmith::runtime)

add_executable(fbx_seeds fbx_seeds.cpp)
target_link_libraries(fbx_seeds PRIVATE boundsmith_fbx_builder)
boundsmith_test_defaults(fbx_seeds)

add_test(NAME Fuzzers.ShortSeededRun COMMAND ${PROJECT_SOURCE_DIR}/scripts/fuzz)
set_tests_properties(Fuzzers.ShortSeededRun PROPERTIES LABELS extended PROCESSORS 2)
