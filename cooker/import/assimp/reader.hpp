#pragma once

#include <filesystem>
#include <string_view>

#include "import/imported.hpp"
#include "scene/limits.hpp"

namespace cooker {

/// Reads any format but glTF and FBX. `bytes` are the file's contents. The scene is not yet validated. Throws
/// AssetError, which names the place but not the file. Assimp can crash or hang on a damaged file, so the cooker calls
/// this in a child process.
Imported read_with_assimp(const std::filesystem::path& path, std::string_view bytes, const Limits& limits);

}  // namespace cooker
