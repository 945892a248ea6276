# What every reader may use.
boundsmith_cooker_library(
  import_common
  SOURCES looks.cpp palette.cpp paths.cpp read_file.cpp scale_helpers.cpp text.cpp weld.cpp
  PUBLIC boundsmith_scene
  PRIVATE meshoptimizer::meshoptimizer)

# The glTF reader is a library of its own, so that the fuzzer needs no Assimp.
boundsmith_cooker_library(
  gltf
  SOURCES gltf/accessors.cpp gltf/buffers.cpp gltf/clips.cpp gltf/container.cpp gltf/draco.cpp gltf/extensions.cpp
          gltf/json_tree.cpp gltf/materials.cpp gltf/meshes.cpp gltf/meshopt.cpp gltf/reader.cpp gltf/uri.cpp
          gltf/value.cpp
  PUBLIC boundsmith_import_common
  PRIVATE draco::draco meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json)

add_subdirectory(fbx)

boundsmith_cooker_library(
  import
  SOURCES animations.cpp import.cpp morph_weights.cpp node_matching.cpp assimp/clips.cpp assimp/collada_clips.cpp
          assimp/collada_document.cpp assimp/collada_morphs.cpp assimp/collada_names.cpp assimp/files.cpp
          assimp/losses.cpp assimp/materials.cpp assimp/meshes.cpp assimp/morphs.cpp assimp/nodes.cpp
          assimp/plain_text.cpp assimp/reader.cpp
  PUBLIC boundsmith_fbx boundsmith_gltf
  PRIVATE assimp::assimp pugixml::pugixml)
