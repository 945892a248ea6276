#pragma once

#include <optional>
#include <string>

#include "output/glb_mark.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// The scene as a GLB file without textures, with every node, mesh, primitive, vertex and clip under the number that it
/// has here. Only a file with a mark counts as an output, which a later run may replace. Throws AssetError if the scene
/// does not fit the format.
std::string to_glb(const Scene& scene, const std::optional<GlbMark>& mark = {});

}  // namespace cooker
