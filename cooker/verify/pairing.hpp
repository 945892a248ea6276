#pragma once

#include <boundsmith/asset.hpp>

#include "scene/scene.hpp"

namespace cooker {

/// Throws AssetError unless the asset has the scene's clips, its instances, its geometry and each of its triangles
/// once. Without `with_meshlets` it must have no triangle.
void check_pairing(const Scene& scene, const boundsmith::Asset& asset, bool with_meshlets);

}  // namespace cooker
