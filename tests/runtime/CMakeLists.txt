boundsmith_test(
  runtime
  SOURCES asset_test.cpp meshlets_test.cpp objects_test.cpp shapes_test.cpp sort_test.cpp
  LIBRARIES boundsmith_schema hwy::hwy)
target_include_directories(runtime_test PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src) # For the plain kernels and the tables.
target_compile_definitions(runtime_test PRIVATE BOUNDSMITH_SIMD=$<BOOL:${BOUNDSMITH_SIMD}>)
if(BUILD_SHARED_LIBS)
  target_sources(runtime_test PRIVATE $<TARGET_OBJECTS:boundsmith_runtime>) # The library hides those kernels.
endif()

boundsmith_script_test(Runtime.BuildsAloneAndStaysSmall extended standalone_test.sh PROCESSORS 2)
add_subdirectory(../platforms ${PROJECT_BINARY_DIR}/tests/platforms)
