add_library(boundsmith_test_support STATIC bounded.cpp gltf_file.cpp random_rig.cpp rig.cpp shell.cpp)
target_include_directories(boundsmith_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(boundsmith_test_support PUBLIC boundsmith_pipeline boundsmith_samples boundsmith_verify
                                                     nlohmann_json::nlohmann_json)
boundsmith_test_defaults(boundsmith_test_support)
