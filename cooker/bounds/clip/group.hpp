// Meshlets with one principal joint, which both methods bound together so that they share the skeleton's motion.
#pragma once

#include <span>
#include <vector>

#include "bounds/clip/faces.hpp"
#include "bounds/cook_inputs.hpp"
#include "geometry/rounding.hpp"
#include "motion/block_motion.hpp"

namespace cooker {

/// The most members. It is fixed, so that the result does not depend on the number of threads.
inline constexpr size_t kGroupSize = 64;

/// One meshlet of a group.
struct Member {
  const VertexCluster* cluster;
  std::vector<uint32_t> vertices;  ///< Without twins.
  std::vector<Face> faces;         ///< Between those.
  glm::dvec3 axis;                 ///< Of its cone, in mesh space. Unit length.
  std::vector<uint32_t> slots;     ///< Each of the cluster's joints, as a target of the paths.
};

struct Group {
  uint32_t principal = 0;  ///< A palette index.
  JointPaths paths;        ///< From the principal joint.
  std::vector<Member> members;
};

/// The branch and bound of one meshlet over one slice, in the principal joint's space.
struct SearchBounds {
  RadiusAndCone seen;    ///< The most that exact poses have shown: a lower bound.
  RadiusAndCone result;  ///< What holds for the pieces kept so far: in the end, the upper bound.
};

/// The loosest bound of a piece that is still within the tolerances of what has been seen.
RadiusAndCone tolerated(const RadiusAndCone& seen, const Member& member, const CookOptions& options);

inline bool is_within(const RadiusAndCone& bound, const RadiusAndCone& limit) {
  return bound.radius <= limit.radius && bound.cotangent >= limit.cotangent;
}

/// A way to bound meshlets. It widens `found`, which has an entry per member, to hold during these pieces too.
/// `motion` is on the group's paths, for the method to use as it likes.
using MeshletMethod = void(const CookInputs& inputs, const Group& group, const ClipMotion& clip, BlockMotion& motion,
                           std::span<const Piece> pieces, std::span<SearchBounds> found);

}  // namespace cooker
