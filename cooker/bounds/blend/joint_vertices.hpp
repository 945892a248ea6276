#pragma once

#include <span>
#include <vector>

#include <glm/mat4x3.hpp>

#include "bounds/blend/node_ranges.hpp"
#include "bounds/mesh_job.hpp"

namespace cooker {

/// For each joint of a mesh, the vertices that it moves at all, kept so that the farthest in a direction is soon found.
/// A joint is named by its slot in `MeshJob::joints`. All is in mesh space, and holds for any of the morph weights.
class JointVertices {
 public:
  JointVertices(const MeshJob& job, const BlendedWeights& weights);

  /// At least `floor`, and at least dot(direction, v) for each of the joint's vertices; by at most `tolerance` more.
  double support(uint32_t slot, const glm::dvec3& direction, double floor, double tolerance) const;

  /// At least the length of each of the joint's vertices, once `map` has moved it.
  double radius(uint32_t slot, const glm::dmat4x3& map) const;

  /// At least the length of every vertex.
  double size() const { return size_; }

 private:
  /// A box, by its middle and half of its size.
  struct CenteredBox {
    glm::dvec3 center, half;
  };
  /// The vertices of one cluster that one joint moves.
  struct Share {
    CenteredBox box;
    uint32_t first, count;  ///< In `members_`.
  };

  /// The largest `measure` of a vertex. It must be no smaller for a box than for any box inside that.
  template <typename Measure>
  double largest(uint32_t slot, double floor, double tolerance, Measure measure) const;

  std::vector<CenteredBox> vertices_;
  std::vector<uint32_t> members_;           ///< Indices into `vertices_`.
  std::vector<std::vector<Share>> shares_;  ///< Per slot.
  double size_ = 0;
};

}  // namespace cooker
