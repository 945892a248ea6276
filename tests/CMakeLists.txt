find_package(GTest REQUIRED)
include(GoogleTest)

# boundsmith_test(NAME SOURCES ... LIBRARIES ...) makes NAME_test and registers its cases with CTest.
function(boundsmith_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE ${ARG_LIBRARIES} boundsmith_test_support GTest::gtest_main)
  target_compile_definitions(${name}_test PRIVATE BOUNDSMITH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  boundsmith_target_defaults(${name}_test)
  if(NOT MSVC)
    target_compile_options(${name}_test PRIVATE -O1) # Halves the time that tests take to compile.
  endif()
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

add_subdirectory(support)
add_subdirectory(scene)
if(BOUNDSMITH_BENCHMARKS)
  add_subdirectory(bench)
endif()
