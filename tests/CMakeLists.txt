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

add_subdirectory(support)
boundsmith_test(
  bounds
  SOURCES bounds/guarantee_test.cpp bounds/options_test.cpp bounds/property_test.cpp bounds/scale_test.cpp
          meshlets/meshlets_test.cpp scene/scene_test.cpp verify/verify_test.cpp
  LIBRARIES hwy::hwy TBB::tbb)
boundsmith_test(
  files
  SOURCES import/animations_test.cpp import/assimp_test.cpp import/bad_input_test.cpp import/gltf_test.cpp
          import/reference_frames_test.cpp output/output_test.cpp
  LIBRARIES draco::draco meshoptimizer::meshoptimizer)
boundsmith_test(
  pipeline
  SOURCES cli/commands_test.cpp cli/corpus_test.cpp cli/folders_test.cpp compatibility/v1_command_line_test.cpp
          pipeline/isolation_test.cpp pipeline/settings_test.cpp)
boundsmith_test(
  runtime
  SOURCES runtime/asset_test.cpp runtime/meshlets_test.cpp runtime/objects_test.cpp runtime/shapes_test.cpp
          runtime/sort_test.cpp
  LIBRARIES boundsmith_schema hwy::hwy)
target_include_directories(runtime_test PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src) # For the plain kernels.
target_compile_definitions(runtime_test PRIVATE BOUNDSMITH_SIMD=$<BOOL:${BOUNDSMITH_SIMD}>)

add_subdirectory(compatibility)
add_subdirectory(fuzz)

# Each of these is given the build folder. Those that compile much take both of a small machine's cores.
function(boundsmith_script_test name label script)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${PROJECT_BINARY_DIR})
  set_tests_properties(${name} PROPERTIES LABELS ${label} ${ARGN})
endfunction()
if(BOUNDSMITH_INSTALL)
  boundsmith_script_test(Packaging.InstallAndNinja quick packaging/install_test.sh)
  boundsmith_script_test(Packaging.Deb extended packaging/deb_test.sh)
endif()
boundsmith_script_test(Packaging.FetchContent extended packaging/fetch_test.sh PROCESSORS 2)
boundsmith_script_test(Runtime.BuildsAloneAndStaysSmall extended runtime/standalone_test.sh PROCESSORS 2)
boundsmith_script_test(Clients.ThreeJsValidatorAndChromium extended node/run.sh)
add_test(NAME Fuzzers.ShortSeededRun COMMAND ${PROJECT_SOURCE_DIR}/scripts/fuzz)
set_tests_properties(Fuzzers.ShortSeededRun PROPERTIES LABELS extended PROCESSORS 2)

if(BOUNDSMITH_VULKAN_EXAMPLE)
  boundsmith_test(gpu SOURCES gpu/compute_test.cpp LIBRARIES boundsmith_vulkan LABEL extended)
  boundsmith_script_test(Vulkan.CullingChangesNoPixelAndBindPoseBoundsDo extended gpu/crowd_test.sh)
endif()
if(BOUNDSMITH_BENCHMARKS)
  add_subdirectory(bench)
endif()
