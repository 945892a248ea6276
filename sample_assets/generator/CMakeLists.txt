add_library(boundsmith_samples STATIC dragon.cpp hero.cpp props.cpp surface.cpp worm.cpp)
target_include_directories(boundsmith_samples PUBLIC ${PROJECT_SOURCE_DIR}/sample_assets)
target_link_libraries(boundsmith_samples PUBLIC boundsmith_scene)
boundsmith_target_defaults(boundsmith_samples)

add_executable(make_samples main.cpp)
target_link_libraries(make_samples PRIVATE boundsmith_samples boundsmith_pipeline)
boundsmith_target_defaults(make_samples)
