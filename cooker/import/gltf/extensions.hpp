#pragma once

#include "import/gltf/container.hpp"
#include "scene/diagnostics.hpp"

namespace cooker::gltf {

/// Refuses a required extension that is not read and could move geometry. Warns of an optional one that is known to.
void check_extensions(const Json& root, Warnings& warnings);

}  // namespace cooker::gltf
