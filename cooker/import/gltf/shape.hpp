#pragma once

#include "import/gltf/container.hpp"

namespace cooker::gltf {

/// Checks the type of every property that the importer reads, and the range of every index. tinygltf takes a property
/// of the wrong type for an absent one, and follows indices unchecked. Whole numbers written as 3.0 become integers.
void check_shape(Json& root);

}  // namespace cooker::gltf
