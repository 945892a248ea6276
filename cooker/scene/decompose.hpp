#pragma once

#include <optional>

#include "scene/scene.hpp"

namespace cooker {

/// The matrix as scale, rotation and translation, unless it shears.
std::optional<Transform> to_transform(const glm::dmat4& matrix);

/// Any affine matrix as `outer * inner`, where `inner` only rotates: a singular value decomposition.
struct TransformPair {
  Transform outer, inner;
};
TransformPair to_transform_pair(const glm::dmat4& matrix);

}  // namespace cooker
