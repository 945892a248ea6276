#pragma once

#include <filesystem>

#include "import/imported.hpp"
#include "scene/limits.hpp"

namespace cooker {

/// Whether the extension, in any case, is .gltf, .glb or .vrm.
bool is_gltf(const std::filesystem::path& path);

/// Whether the name is neither glTF's nor FBX's. Assimp reads such a file, and should do so in a process of its own.
bool needs_assimp(const std::filesystem::path& path);

/// Whether a file with this name is taken for a model when it is met in a folder.
bool is_model(const std::filesystem::path& path);

/// Reads and validates a model, which need not have a mesh. Throws AssetError.
Imported import_file(const std::filesystem::path& path, const Limits& limits = {});

}  // namespace cooker
