# An engine that uses Boundsmith. The scripts beside this folder copy it out of the checkout and add its source and assets.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(BOUNDSMITH_URL)
  add_compile_options(-ffast-math) # As most engines do. Boundsmith's targets inherit these.
  add_link_options(-ffast-math)
  include(FetchContent)
  FetchContent_Declare(boundsmith GIT_REPOSITORY ${BOUNDSMITH_URL} GIT_TAG main)
  FetchContent_MakeAvailable(boundsmith)
else()
  find_package(boundsmith 1.0 REQUIRED)
endif()
if(NOT EXISTS ${BOUNDSMITH_SCHEMA} OR NOT EXISTS ${BOUNDSMITH_SHADER_DIR}/boundsmith.glsl)
  message(FATAL_ERROR "The schema or the shaders are missing.")
endif()

add_executable(engine cull_and_sort.cpp)
target_link_libraries(engine PRIVATE boundsmith::runtime)

if(TARGET boundsmith::cooker)
  boundsmith_cook(assets ALL SOURCES assets/greenhouse.glb "assets/a b/one.gltf" assets/two.gltf
                  assets/props/pane.obj BASE_DIR assets OUTPUT_DIR cooked OPTIONS --intervals keys)
endif()
