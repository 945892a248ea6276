#pragma once

#include "import/gltf/document.hpp"

namespace cooker::gltf {

/// Fills the scene's materials and meshes.
void read_meshes(const Document& document, Scene& scene);

}  // namespace cooker::gltf
