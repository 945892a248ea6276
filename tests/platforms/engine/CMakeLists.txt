# An engine that adds Boundsmith as a subdirectory, and hands its own flags down to it.
cmake_minimum_required(VERSION 3.21)
project(engine LANGUAGES C CXX)

set(root ${CMAKE_CURRENT_SOURCE_DIR}/../../..)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
separate_arguments(flags UNIX_COMMAND "${ENGINE_FLAGS}")
add_compile_options(${flags})
add_link_options(${flags}) # With fast math, the program then starts with tiny numbers flushed to zero.

if(CMAKE_CROSSCOMPILING)
  # Debian has Highway's library for the host alone. Its headers are enough for the one instruction set of the flags.
  add_library(hwy::hwy INTERFACE IMPORTED)
  target_include_directories(hwy::hwy INTERFACE ${BOUNDSMITH_FLATBUFFERS_INCLUDE_DIR})
  target_compile_definitions(hwy::hwy INTERFACE HWY_COMPILE_ONLY_STATIC)
endif()
add_subdirectory(${root} boundsmith)

include(../programs.cmake)
add_executable(v1_program_c ${root}/tests/compatibility/v1_program.c)
target_link_libraries(v1_program_c PRIVATE boundsmith::runtime)
target_compile_options(v1_program_c PRIVATE -ffp-contract=off -fno-fast-math)

if(ENGINE_FLAGS MATCHES "fast|finite|honor")
  # Its object comes before the runtime's library, so the linker prefers its copies.
  add_library(own_copies OBJECT own_copies.cpp)
  target_link_libraries(own_copies PRIVATE boundsmith::runtime)
  target_link_libraries(c_api PRIVATE own_copies)
  target_link_libraries(replay PRIVATE own_copies)
endif()

if(CMAKE_CROSSCOMPILING)
  # Those of the runtime's GoogleTest cases that need no cooker. They also exercise the C++ interface.
  set(googletest /usr/src/googletest/googletest)
  add_executable(shapes_test ${root}/tests/runtime/shapes_test.cpp random_rotation.cpp ${googletest}/src/gtest-all.cc
                             ${googletest}/src/gtest_main.cc)
  set_target_properties(shapes_test PROPERTIES UNITY_BUILD ON)
  target_include_directories(shapes_test PRIVATE ${root}/cooker ${root}/tests)
  target_include_directories(shapes_test SYSTEM PRIVATE ${googletest} ${googletest}/include
                                                        ${BOUNDSMITH_FLATBUFFERS_INCLUDE_DIR})
  target_link_libraries(shapes_test PRIVATE boundsmith::runtime)
  target_compile_options(shapes_test PRIVATE -O0 -fno-fast-math)
endif()
