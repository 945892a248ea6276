find_package(GTest REQUIRED)
include(GoogleTest)

function(boundsmith_test_defaults target)
  boundsmith_target_defaults(${target})
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE -O0) # Tests spend their time in the product, and compile far faster so.
  endif()
endfunction()

# boundsmith_test(NAME SOURCES ... LIBRARIES ... [LABEL extended]) makes NAME_test and registers its cases with CTest.
function(boundsmith_test name)
  cmake_parse_arguments(ARG "" "LABEL" "SOURCES;LIBRARIES" LABEL quick ${ARGN})
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE ${ARG_LIBRARIES} boundsmith_test_support GTest::gtest_main)
  target_compile_definitions(${name}_test PRIVATE BOUNDSMITH_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                  BOUNDSMITH_EXECUTABLE="$<TARGET_FILE:boundsmith>")
  add_dependencies(${name}_test boundsmith cull_and_sort)
  boundsmith_test_defaults(${name}_test)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS ${ARG_LABEL})
endfunction()

# Registers a script, which is given the build folder. One that compiles much should take PROCESSORS 2.
function(boundsmith_script_test name label script)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${PROJECT_BINARY_DIR})
  set_tests_properties(${name} PROPERTIES LABELS ${label} ${ARGN})
endfunction()

add_subdirectory(support)
# Folders of like tests share an executable, since most of the compile time goes on headers.
add_subdirectory(blend)
add_subdirectory(bounds)
add_subdirectory(cli)
add_subdirectory(compatibility)
add_subdirectory(fuzz)
add_subdirectory(import)
add_subdirectory(packaging)
add_subdirectory(runtime)
boundsmith_script_test(Clients.ThreeJsValidatorAndChromium extended node/run.sh)

if(BOUNDSMITH_VULKAN_EXAMPLE)
  add_subdirectory(gpu)
endif()
if(BOUNDSMITH_BENCHMARKS)
  add_subdirectory(bench)
endif()
