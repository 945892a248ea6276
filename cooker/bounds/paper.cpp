// Unterguggenberger, Kerbl, Pernsteiner and Wimmer: "Conservative Meshlet Bounds for Robust Culling of Skinned Meshes",
// Computer Graphics Forum, 2021. Section numbers are theirs. Morphs, splines, nlerp and margins go beyond the paper.
#include "bounds/group.hpp"
#include "bounds/paper_boxes.hpp"
#include "bounds/refine.hpp"

namespace cooker {
namespace {

constexpr uint32_t kDefaultDepth = 1;  // Its bounds seldom come within the tolerance, so each level doubles the time.

// What the skeleton does during one piece.
struct Interval {
  std::vector<NodeSweep> steps;
  std::vector<Bezier<double>> morph_weights;
  double position_slack = 0;
};

Interval make_interval(const Context& context, const Walk& walk, const Playback& playback, const Piece& piece) {
  Interval interval{.morph_weights = playback.morph_weights(piece)};
  for (size_t step = 0; step < walk.steps.size(); ++step) {
    interval.steps.push_back(make_sweep(playback.curves(step, piece),
                                        playback.curves(step, {piece.start, piece.end, Pace::kNlerp}).rotation));
  }
  if (context.options.position_margin > 0) interval.position_slack = playback.position_slack(playback.motion(piece));
  return interval;
}

class PaperSearch {
 public:
  PaperSearch(const Context& context, const Group& group, const Playback& playback, PieceTree& tree)
      : context_(context),
        group_(group),
        playback_(playback),
        tree_(tree),
        principal_from_node_(affine_inverse(group.walk.origin.node_from_frame)),
        max_depth_(context.options.max_depth.value_or(kDefaultDepth)) {}

  void run(const Member& member, Verdict& verdict) {
    member_ = &member;
    verdict_ = &verdict;
    refine(context_, max_depth_, tree_, *this);
  }

  // Section 5: adaptive subdivision. The pose in the middle of each piece shows what cannot be improved on.
  void estimate(std::span<const uint32_t> ids) {
    bounds_.clear();
    while (intervals_.size() < tree_.size()) {
      const Piece& piece = tree_.piece(static_cast<uint32_t>(intervals_.size()));
      const double middle = (piece.start + piece.end) / 2;
      intervals_.push_back({make_interval(context_, group_.walk, playback_, piece),
                            make_interval(context_, group_.walk, playback_, {middle, middle, Pace::kSlerp})});
    }
    for (const uint32_t id : ids) {
      const Reach& known = max_depth_ == 0 ? verdict_->result : verdict_->seen;
      bounds_.push_back(reach(intervals_[id].whole, known.cotangent > 0));
      if (max_depth_ == 0) {
        keep(bounds_.size() - 1);
      } else {
        verdict_->seen = widest(verdict_->seen, reach(intervals_[id].middle, known.cotangent > 0));
      }
    }
    limit_ = tolerated(verdict_->seen, *member_, context_.options);
  }

  bool is_tight(size_t i) const { return is_within(bounds_[i], limit_); }
  void keep(size_t i) { verdict_->result = widest(verdict_->result, bounds_[i]); }

 private:
  // Section 3.1: one influence's box, walked joint by joint to the principal bone.
  WideBox walk_to_principal(WideBox box, const Walk::Target& target, const Interval& interval) const {
    if (target.frame == group_.walk.origin) return box;
    box = transform_box(target.frame.node_from_frame, box);
    for (uint32_t index = target.step; index != kNone; index = group_.walk.steps[index].previous) {
      const Walk::Step& step = group_.walk.steps[index];
      if (const std::optional<glm::dmat4>& matrix = context_.scene.nodes[step.node].matrix) {
        const glm::dmat4x3 fixed(*matrix);
        const double margin = std::min(playback_.angle_margin(index), 2.0);
        const auto turned = [&](const WideBox& b) {
          return margin == 0 ? b : grow(b, margin * farthest_corner(b, fixed[3]));
        };
        box = step.upward ? transform_box(affine_inverse(fixed), turned(box)) : turned(transform_box(fixed, box));
      } else {
        box = step.upward ? sweep_to_node(interval.steps[index], box) : sweep_to_parent(interval.steps[index], box);
      }
    }
    return grow(transform_box(principal_from_node_, box), interval.position_slack);
  }

  // Section 3.3: the weighted sum of the influences' boxes.
  WideBox vertex_box(size_t vertex, const Interval& interval) const {
    const Patch& patch = *member_->patch;
    WideBox morphed = {patch.positions[vertex], patch.positions[vertex]};
    for (const Patch::Morph& morph : patch.morphs) {
      const Bezier<double>& weight = interval.morph_weights[morph.target];
      morphed = add_multiples(morphed, morph.offsets[vertex], weight.low(), weight.high());
    }
    WideBox sum = {glm::dvec3(0), glm::dvec3(0)};
    for (const auto& [joint, weight] : patch.weights_of(vertex)) {
      const WideBox box = walk_to_principal(morphed, group_.walk.targets[member_->slots[joint]], interval);
      sum = {sum.min + weight * box.min, sum.max + weight * box.max};
    }
    return sum;
  }

  // Section 4: the normal of every combination of the three boxes' corners. Any other normal is a blend of those.
  double least_cotangent(const Corners& as, const Corners& bs, const Corners& cs, double least_normal) const {
    double least_cosine = 1, longest = 0;  // Both squared, the cosine with its sign.
    for (const glm::dvec3& a : as) {
      for (const glm::dvec3& b : bs) {
        for (const glm::dvec3& c : cs) {
          const glm::dvec3 normal = glm::cross(b - a, c - a);
          const double square = glm::dot(normal, normal), along = glm::dot(normal, member_->axis);
          longest = std::max(longest, square);
          if (along * std::abs(along) < least_cosine * square) least_cosine = along * std::abs(along) / square;
        }
      }
    }
    if (longest < least_normal * least_normal) return HUGE_VAL;
    return least_cosine > 0 ? std::sqrt(least_cosine / (1 - least_cosine)) : 0;
  }

  // Section 5 draws the sphere around the meshlet's box. Drawing it around the vertices' own boxes is never looser.
  Reach reach(const Interval& interval, bool with_cone) {
    const CookedSphere& sphere = member_->patch->sphere;
    corners_.clear();
    for (size_t vertex = 0; vertex < member_->patch->positions.size(); ++vertex) {
      const WideBox box = vertex_box(vertex, interval);
      if (!is_finite(box)) return {HUGE_VAL, 0};
      corners_.emplace_back(box);
    }
    Reach result = {0, with_cone ? HUGE_VAL : 0};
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

  struct Intervals {
    Interval whole, middle;
  };

  const Context& context_;
  const Group& group_;
  const Playback& playback_;
  PieceTree& tree_;
  const glm::dmat4x3 principal_from_node_;
  const uint32_t max_depth_;
  const Member* member_ = nullptr;
  Verdict* verdict_ = nullptr;
  Reach limit_;
  std::vector<Intervals> intervals_;  // By piece.
  std::vector<Reach> bounds_;
  std::vector<Corners> corners_;
};

}  // namespace

void bound_by_paper(const Context& context, const Group& group, const Playback& playback, std::span<const Piece> pieces,
                    std::span<Verdict> verdicts) {
  PieceTree tree(pieces);
  PaperSearch search(context, group, playback, tree);
  for (size_t m = 0; m < group.members.size(); ++m) search.run(group.members[m], verdicts[m]);
}

}  // namespace cooker
