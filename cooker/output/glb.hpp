#pragma once

#include <string>
#include <string_view>

#include "scene/scene.hpp"

namespace cooker {

/// The scene as a GLB file, with every node, mesh, primitive, vertex and clip under the number that it has here.
/// `input_hash` is noted in the file. Throws AssetError if the scene does not fit the format.
std::string to_glb(const Scene& scene, std::string_view input_hash = {});

/// Whether these are all the bytes of a file that `to_glb` made with this hash.
bool glb_has_hash(std::string_view bytes, std::string_view input_hash);

}  // namespace cooker
