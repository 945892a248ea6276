// Some of a primitive's vertices, gathered for the kernels, and how far they can stray from their chords.
#pragma once

#include <span>
#include <vector>

#include "bounds/playback.hpp"

namespace cooker {

struct Patch {
  struct Weight {
    uint32_t joint;  ///< An index into `joints`.
    double weight;   ///< Above zero. A vertex's sum to 1 in double precision, and name each joint once.
  };
  struct Joint {
    uint32_t palette_index;
    double max_weight;
  };
  struct Morph {
    uint32_t target;
    std::vector<glm::vec3> offsets;  ///< Per vertex.
    double longest;
  };

  std::vector<glm::vec3> positions;
  std::vector<uint32_t> weight_starts;  ///< Per vertex, and one more.
  std::vector<Weight> weights;
  std::vector<Joint> joints;
  std::vector<Morph> morphs;  ///< Only the targets that move some of the vertices.
  CookedSphere sphere;        ///< Around `positions`.

  std::span<const Weight> weights_of(size_t vertex) const {
    return std::span(weights).subspan(weight_starts[vertex], weight_starts[vertex + 1] - weight_starts[vertex]);
  }
};

/// Without `skinned`, every vertex follows joint 0.
Patch make_patch(const Primitive& primitive, bool skinned, std::span<const uint32_t> vertices);

/// How much of each kind of pad an edge takes.
struct Edge {
  double length;
  double weight_change;  ///< The sum, over joints but the principal one, of |w(a) - w(b)| / max_weight.
  double morph_change;   ///< The largest |offset(a) - offset(b)| of any target.
};

/// A triangle whose normal is (corners[1] - corners[0]) x (corners[2] - corners[0]), with those two as its edges.
struct Face {
  std::array<uint32_t, 3> corners;
  std::array<Edge, 2> edges;
};

std::vector<Face> make_faces(const Patch& patch, std::span<const uint8_t> triangles, uint32_t principal);

/// During a piece, no vertex is farther from its chord than `vertex`, and no edge is farther from its own than
/// per_length * length + per_weight_change * weight_change + per_morph_change * morph_change + per_edge.
struct Pads {
  TwoWays vertex{0};
  TwoWays per_length{0};
  TwoWays per_weight_change{0};
  TwoWays per_morph_change{0};
  double per_edge = 0;
  double morph_reach = 0;  ///< How far morphs can move a vertex, in mesh space.
};

/// `slots` gives each of the patch's joints its place in `motion.joints`. `position_slack` applies to all but the
/// principal joint, which may be kNone. The pads are not finite if the motion is unbounded.
Pads pads_of(const Patch& patch, std::span<const uint32_t> slots, uint32_t principal, const PieceMotion& motion,
             double position_slack);

/// Where each of the patch's joints is in a sorted list of palette indices.
std::vector<uint32_t> slots_in(std::span<const uint32_t> palette_indices, const Patch& patch);

}  // namespace cooker
