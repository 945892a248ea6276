#pragma once

#include <filesystem>
#include <string_view>

#include "import/imported.hpp"
#include "scene/limits.hpp"

namespace cooker {

/// Reads the contents of a .gltf or .glb file whose buffers are relative to `folder`. The scene is not yet validated.
/// Throws AssetError, which names the place but not the file.
Imported read_gltf(std::string_view bytes, const std::filesystem::path& folder, const Limits& limits);

}  // namespace cooker
