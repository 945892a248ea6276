boundsmith_cooker_library(
  pipeline
  SOURCES asset.cpp batch.cpp cache.cpp child_import.cpp depfile.cpp emit.cpp glob.cpp input_hash.cpp load.cpp
          named_files.cpp no_mesh.cpp outputs.cpp plan.cpp scene_codec.cpp resolve.cpp settings.cpp settings_files.cpp
          shortage.cpp texture_files.cpp write_file.cpp
  PUBLIC boundsmith_cook boundsmith_import boundsmith_output
  PRIVATE boundsmith_libuv boundsmith_xxhash TBB::tbb tomlplusplus::tomlplusplus)
# These two libraries shape the output, so a change of either makes every asset stale.
set_source_files_properties(
  input_hash.cpp
  PROPERTIES COMPILE_DEFINITIONS
             "BOUNDSMITH_VERSION=\"${PROJECT_VERSION}\";BOUNDSMITH_LIBRARIES=\"${assimp_VERSION} ${meshoptimizer_VERSION}\"")
