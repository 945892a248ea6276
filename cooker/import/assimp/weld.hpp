#pragma once

#include "scene/scene.hpp"

namespace cooker::assimp {

/// Drops unused vertices and joins those that are equal in every attribute. Assimp gives each corner a vertex of its
/// own, and its own step for joining them does not compare weights.
void weld(Primitive& primitive);

}  // namespace cooker::assimp
