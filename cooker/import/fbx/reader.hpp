// Reads FBX 7, binary or text, as its authoring tools play it.
//
//   bytes -> records (binary, text) -> objects and connections (document)
//         -> models, geometry, skins, shapes, materials -> nodes and meshes
//         -> takes, curves and keys -> played as fits (player) -> channels (resample)
#pragma once

#include <string_view>

#include "import/imported.hpp"
#include "scene/limits.hpp"

namespace cooker {

/// Whether a file starts as FBX does, whatever its name.
bool looks_like_fbx(std::string_view bytes);

/// The scene is not yet validated. No other file is opened. Throws AssetError.
Imported read_fbx(std::string_view bytes, const Limits& limits);

}  // namespace cooker
