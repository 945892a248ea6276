// Unterguggenberger, Kerbl, Pernsteiner and Wimmer: "Conservative Meshlet Bounds for Robust Culling of Skinned Meshes",
// Computer Graphics Forum, 2021. Section numbers are theirs. Morphs, splines, nlerp, margins and the channels' errors
// go beyond the paper.
#include "bounds/paper/paper.hpp"

#include <cassert>

#include "bounds/clip/refine.hpp"
#include "bounds/paper/paper_boxes.hpp"

namespace cooker {
namespace {

constexpr uint32_t kDefaultDepth = 1;  // Its bounds seldom come within the tolerance, so each level doubles the time.

// What the skeleton does during one piece.
struct PieceSweep {
  std::vector<NodeSweep> steps;
  std::vector<Bezier<double>> morph_weights;
  double position_slack = 0;  // In the principal joint's space.
};

PieceSweep sweep_piece(const CookInputs& inputs, const JointPaths& paths, const ClipMotion& clip, BlockMotion& motion,
                       const Piece& piece) {
  PieceSweep sweep;
  sweep.morph_weights.reserve(clip.morph_count());
  for (size_t target = 0; target < clip.morph_count(); ++target)
    sweep.morph_weights.push_back(clip.morph_weight(target, piece));
  for (size_t step = 0; step < paths.steps.size(); ++step) {
    const Turn nlerp = clip.curves(step, {piece.start, piece.end, Pace::kNlerp}).rotation;
    sweep.steps.push_back(make_sweep(clip.curves(step, piece), nlerp));
  }
  if (inputs.margins.position > 0) {
    PieceBlock block;
    block.fill(piece);
    motion.start_block(clip, block);
    sweep.position_slack = motion.position_slack()[0];
  }
  return sweep;
}

// A search for `refine`.
class PaperSearch {
 public:
  PaperSearch(const CookInputs& inputs, const Group& group, const ClipMotion& clip, BlockMotion& motion,
              PieceTree& tree)
      : inputs_(inputs),
        group_(group),
        clip_(clip),
        motion_(motion),
        tree_(tree),
        principal_from_node_(affine_inverse(group.paths.origin.node_from_frame)),
        max_depth_(inputs.options.max_depth.value_or(kDefaultDepth)) {}

  void run(const Member& member, SearchBounds& found) {
    member_ = &member;
    found_ = &found;
    refine(inputs_, max_depth_, tree_, *this);
  }

  // Section 5: adaptive subdivision. The pose in the middle of each piece shows what cannot be improved on. It is
  // measured with the margins and errors, as the pieces are, so halving closes the gap between them.
  void estimate(std::span<const uint32_t> ids) {
    bounds_.clear();
    while (sweeps_.size() < tree_.size()) {
      const Piece& piece = tree_.piece(static_cast<uint32_t>(sweeps_.size()));
      const double middle = (piece.start + piece.end) / 2;
      sweeps_.push_back({sweep_piece(inputs_, group_.paths, clip_, motion_, piece),
                         sweep_piece(inputs_, group_.paths, clip_, motion_, {middle, middle, Pace::kSlerp})});
    }
    for (const uint32_t id : ids) {
      // Once the cone is lost, the costly corner combinations are skipped.
      if (max_depth_ == 0) {
        bounds_.push_back(measure(sweeps_[id].whole, found_->result.cotangent > 0));
        keep(bounds_.size() - 1);  // Nothing will be halved, and this lets the next piece see a lost cone.
      } else {
        const bool has_cone = found_->seen.cotangent > 0;
        bounds_.push_back(measure(sweeps_[id].whole, has_cone));
        found_->seen = widest(found_->seen, measure(sweeps_[id].middle, has_cone));
      }
    }
    limit_ = tolerated(found_->seen, *member_, inputs_.options);
  }

  bool is_tight(size_t i) const { return is_within(bounds_[i], limit_); }
  void keep(size_t i) { found_->result = widest(found_->result, bounds_[i]); }

 private:
  // Section 3.1: one influence's box, carried from mesh space, node by node, to the principal joint's space.
  WideBox carry_to_principal(WideBox box, const JointPaths::Target& target, const PieceSweep& sweep) const {
    if (target.frame == group_.paths.origin) return box;
    box = transform_box(target.frame.node_from_frame, box);
    for (uint32_t index = target.step; index != kNone; index = group_.paths.steps[index].previous) {
      const JointPaths::Step& step = group_.paths.steps[index];
      if (const std::optional<glm::dmat4>& matrix = inputs_.scene.nodes[step.node].matrix) {
        const glm::dmat4x3 fixed(*matrix);
        const double margin = std::min(clip_.angle_margin(index), 2.0);
        // The margin turns the node about its origin, which is fixed[3] in the parent's space.
        const auto turned = [&](const WideBox& b) {
          return margin == 0 ? b : grow(b, margin * farthest_corner(b, fixed[3]));
        };
        box = step.upward ? transform_box(affine_inverse(fixed), turned(box)) : turned(transform_box(fixed, box));
      } else {
        box = step.upward ? sweep_to_node(sweep.steps[index], box) : sweep_to_parent(sweep.steps[index], box);
      }
    }
    return grow(transform_box(principal_from_node_, box), sweep.position_slack);
  }

  // Section 3.3: the weighted sum of the influences' boxes.
  WideBox vertex_box(size_t vertex, const PieceSweep& sweep) const {
    const VertexCluster& cluster = *member_->cluster;
    WideBox morphed = {cluster.positions[vertex], cluster.positions[vertex]};
    for (const VertexCluster::Morph& morph : cluster.morphs) {
      const Bezier<double>& weight = sweep.morph_weights[morph.target];
      const double error = clip_.morph_error();
      morphed = add_multiples(morphed, morph.offsets[vertex], weight.low() - error, weight.high() + error);
    }
    WideBox sum = {glm::dvec3(0), glm::dvec3(0)};
    for (const auto& [joint, weight] : cluster.weights_of(vertex)) {
      const WideBox box = carry_to_principal(morphed, group_.paths.targets[member_->slots[joint]], sweep);
      sum = {sum.min + weight * box.min, sum.max + weight * box.max};
    }
    return sum;
  }

  // Section 4: the normal of every combination of the three boxes' corners. The normal is a x b + b x c + c x a,
  // which is affine in each vertex, so any other is a convex blend of those. A cone under 90 degrees holds such blends.
  double least_cotangent(const Corners& as, const Corners& bs, const Corners& cs, double least_normal) const {
    double least_cosine_square = 1;  // With the cosine's sign.
    double longest_square = 0;
    for (const glm::dvec3& a : as) {
      for (const glm::dvec3& b : bs) {
        for (const glm::dvec3& c : cs) {
          const glm::dvec3 normal = glm::cross(b - a, c - a);
          const double square = glm::dot(normal, normal);
          const double along = glm::dot(normal, member_->axis);
          const double along_square = along * std::abs(along);
          longest_square = std::max(longest_square, square);
          if (along_square < least_cosine_square * square) least_cosine_square = along_square / square;
        }
      }
    }
    if (longest_square < least_normal * least_normal) return HUGE_VAL;  // The face is exempt throughout.
    return least_cosine_square > 0 ? std::sqrt(least_cosine_square / (1 - least_cosine_square)) : 0;
  }

  // Section 5 draws the sphere around the meshlet's box. Drawing it around the vertices' own boxes is never looser.
  RadiusAndCone measure(const PieceSweep& sweep, bool with_cone) {
    const CookedSphere& sphere = member_->cluster->sphere;
    corners_.clear();
    for (size_t vertex = 0; vertex < member_->cluster->positions.size(); ++vertex) {
      const WideBox box = vertex_box(vertex, sweep);
      if (!is_finite(box)) return {HUGE_VAL, 0};
      corners_.emplace_back(box);
    }
    RadiusAndCone result = {0, with_cone ? HUGE_VAL : 0};
    for (const Corners& corners : corners_) {
      for (const glm::dvec3& corner : corners)
        result.radius = std::max(result.radius, glm::distance(corner, glm::dvec3(sphere.center)));
    }
    const double least_normal = kLeastNormal * sphere.radius * sphere.radius;
    for (const Face& face : member_->faces) {
      if (result.cotangent <= 0) break;
      const auto& [a, b, c] = face.corners;
      result.cotangent =
          std::min(result.cotangent, least_cotangent(corners_[a], corners_[b], corners_[c], least_normal));
    }
    return result;
  }

  struct Sweeps {
    PieceSweep whole, middle;
  };

  const CookInputs& inputs_;
  const Group& group_;
  const ClipMotion& clip_;
  BlockMotion& motion_;
  PieceTree& tree_;
  const glm::dmat4x3 principal_from_node_;
  const uint32_t max_depth_;
  const Member* member_ = nullptr;
  SearchBounds* found_ = nullptr;
  RadiusAndCone limit_;
  std::vector<Sweeps> sweeps_;  // By piece.
  std::vector<RadiusAndCone> bounds_;
  std::vector<Corners> corners_;
};

}  // namespace

void bound_by_paper(const CookInputs& inputs, const Group& group, const ClipMotion& clip, BlockMotion& motion,
                    std::span<const Piece> pieces, std::span<SearchBounds> found) {
  assert(found.size() == group.members.size());
  PieceTree tree(pieces);
  PaperSearch search(inputs, group, clip, motion, tree);
  for (size_t m = 0; m < group.members.size(); ++m) search.run(group.members[m], found[m]);
}

}  // namespace cooker
