#pragma once

#include "scene/scene.hpp"

namespace cooker {

/// Drops unused vertices and joins those that are equal in every attribute, weights and morph offsets included.
void weld(Primitive& primitive);

}  // namespace cooker
