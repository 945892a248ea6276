find_package(benchmark REQUIRED)
find_path(BOUNDSMITH_CGLM_INCLUDE_DIR cglm/cglm.h REQUIRED)

add_executable(bench cooker_bench.cpp crowd_bench.cpp folder_bench.cpp main.cpp runtime_bench.cpp)
target_include_directories(bench PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src) # For the plain kernels.
target_include_directories(bench SYSTEM PRIVATE ${BOUNDSMITH_CGLM_INCLUDE_DIR})
target_compile_definitions(bench PRIVATE BOUNDSMITH_SIMD=$<BOOL:${BOUNDSMITH_SIMD}>
                                         BOUNDSMITH_EXECUTABLE="$<TARGET_FILE:boundsmith>")
if(BUILD_SHARED_LIBS)
  target_sources(bench PRIVATE $<TARGET_OBJECTS:boundsmith_runtime>) # The library hides the plain kernels.
endif()
target_link_libraries(bench PRIVATE boundsmith_pipeline boundsmith_samples boundsmith_test_support boundsmith_verify
                                    benchmark::benchmark meshoptimizer::meshoptimizer TBB::tbb)
boundsmith_target_defaults(bench)
add_dependencies(bench boundsmith)
set_source_files_properties(runtime_bench.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # Its Mesh is the runtime's.
