#pragma once

#include "import/gltf/document.hpp"

namespace cooker::gltf {

/// Refuses a required extension that is not read and could move geometry. Warns of an optional one that is known to.
void check_extensions(const Value& root, Warnings& warnings);

/// Warns of outlines and Gaussian splats, which are drawn outside their vertices. The scene's meshes must be read.
void warn_of_overdraw(const Document& document, const Scene& scene, Warnings& warnings);

}  // namespace cooker::gltf
