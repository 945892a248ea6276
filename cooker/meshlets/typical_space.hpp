// The space in which a mesh has its typical pose, is centred, and has a size of about 1. A bound that starts from
// there, and not from the bind pose, has less bending to cover.
#pragma once

#include <vector>

#include <glm/mat4x3.hpp>

#include "meshlets/blends.hpp"

namespace cooker {

/// Each list has an entry per palette index, up to the last that the primitive uses.
struct TypicalSpace {
  std::vector<glm::mat4x3> mesh_from_typical;    ///< T_j, in the floats that the file holds.
  std::vector<glm::dmat4> typical_from_mesh;     ///< Q_j, the inverse of exactly those.
  std::vector<std::vector<glm::dmat4x3>> poses;  ///< P_j T_j, in each sampled blend. Empty if only one joint is used.
  /// Evaluating P_j T_j in floats errs by at most this many times 5 * 2^-24 of its largest entry. It is large, or not
  /// finite, only for a mesh that is tiny for its distance from its own origin.
  double condition = 1;
};

/// `skin` is null for a palette of one, and then `blends` is not used.
TypicalSpace make_typical_space(const SampledBlends& blends, const Primitive& primitive, const Skin* skin);

}  // namespace cooker
