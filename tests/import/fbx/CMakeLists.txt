# The fuzzer's seeds are built with it too.
add_library(boundsmith_fbx_builder STATIC builder.cpp)
target_include_directories(boundsmith_fbx_builder PUBLIC .)
target_link_libraries(boundsmith_fbx_builder PUBLIC boundsmith_fbx PRIVATE ZLIB::ZLIB)
boundsmith_test_defaults(boundsmith_fbx_builder)

boundsmith_test(
  fbx
  SOURCES curves_test.cpp files_test.cpp fit_test.cpp meshes_test.cpp nodes_test.cpp rigging_test.cpp
  LIBRARIES boundsmith_fbx_builder)
