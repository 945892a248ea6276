add_library(
  boundsmith_runtime
  src/asset.cpp src/bounds.cpp src/c_asset.cpp src/c_queries.cpp src/c_shapes.cpp src/cull.cpp src/frustum.cpp
  src/geometry.cpp src/kernels_plain.cpp src/load.cpp src/meshlets_plain.cpp src/morphs.cpp src/sort.cpp)
add_library(boundsmith::runtime ALIAS boundsmith_runtime)
boundsmith_target_defaults(boundsmith_runtime)
set_target_properties(
  boundsmith_runtime
  PROPERTIES EXPORT_NAME runtime
             OUTPUT_NAME boundsmith_runtime
             POSITION_INDEPENDENT_CODE ON)
if(BUILD_SHARED_LIBS)
  # Structs are returned by value and may grow in a minor release, so each has a library name of its own.
  set_target_properties(
    boundsmith_runtime
    PROPERTIES SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
               DEFINE_SYMBOL BOUNDSMITH_EXPORTS
               CXX_VISIBILITY_PRESET hidden
               VISIBILITY_INLINES_HIDDEN ON)
  target_compile_definitions(boundsmith_runtime PUBLIC BOUNDSMITH_SHARED)
else()
  target_compile_definitions(boundsmith_runtime PRIVATE BOUNDSMITH_API=) # The engine's own visibility applies.
endif()
target_include_directories(boundsmith_runtime PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                     $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
if(MSVC)
  target_compile_options(boundsmith_runtime PRIVATE /GR-)
else()
  target_compile_options(boundsmith_runtime PRIVATE -fno-exceptions -fno-rtti)
  # Only these have loops that are worth their unrolled size.
  target_compile_options(boundsmith_runtime PRIVATE $<$<CONFIG:Release>:-O2>)
  set_source_files_properties(src/bounds.cpp src/cull.cpp src/kernels_plain.cpp src/kernels_simd.cpp
                              src/meshlets_simd.cpp src/sort.cpp
                              PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
endif()

find_path(BOUNDSMITH_FLATBUFFERS_INCLUDE_DIR flatbuffers/flatbuffers.h REQUIRED DOC "Holds flatbuffers/flatbuffers.h")
target_include_directories(boundsmith_runtime SYSTEM PRIVATE ${BOUNDSMITH_FLATBUFFERS_INCLUDE_DIR})

target_compile_definitions(boundsmith_runtime PRIVATE BOUNDSMITH_SIMD=$<BOOL:${BOUNDSMITH_SIMD}>)
if(BOUNDSMITH_SIMD)
  if(NOT TARGET hwy::hwy)
    find_package(hwy QUIET)
  endif()
  if(NOT TARGET hwy::hwy)
    message(FATAL_ERROR "Boundsmith needs Highway (libhwy-dev), or -DBOUNDSMITH_SIMD=OFF to build without it.")
  endif()
  target_sources(boundsmith_runtime PRIVATE src/kernels_simd.cpp src/meshlets_simd.cpp)
  # Highway includes the kernels once per target.
  set_source_files_properties(src/kernels_simd.cpp src/meshlets_simd.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_include_directories(boundsmith_runtime PRIVATE src)
  target_link_libraries(boundsmith_runtime PRIVATE hwy::hwy)
endif()
