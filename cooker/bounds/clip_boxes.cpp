#include "bounds/clip_boxes.hpp"

#include <map>

#include <tbb/parallel_for.h>

#include "bounds/kernels.hpp"
#include "bounds/refine.hpp"
#include "bounds/rounding.hpp"

namespace cooker {
namespace {

bool holds(const WideBox& outer, const WideBox& inner) {
  return glm::all(glm::lessThanEqual(outer.min, inner.min)) && glm::all(glm::lessThanEqual(inner.max, outer.max));
}

struct PartLayout {
  std::vector<std::vector<uint32_t>> slots;  // Per patch, where its joints are among the part's.
  // Per joint, a patch without vertices whose pads hold for every patch that the joint moves.
  std::vector<Patch> outlines;
};

PartLayout make_layout(const Part& part) {
  PartLayout layout{.outlines = std::vector<Patch>(part.joints.size())};
  std::vector<std::vector<WideBox>> boxes(part.joints.size());
  std::vector<std::map<uint32_t, double>> longest(part.joints.size());
  for (const Patch& patch : part.patches) {
    for (const uint32_t slot : layout.slots.emplace_back(slots_in(part.joints, patch))) {
      boxes[slot].push_back(grow({patch.sphere.center, patch.sphere.center}, patch.sphere.radius));
      for (const Patch::Morph& morph : patch.morphs)
        longest[slot][morph.target] = std::max(longest[slot][morph.target], morph.longest);
    }
  }
  for (size_t slot = 0; slot < boxes.size(); ++slot) {
    layout.outlines[slot] = {.joints = {{part.joints[slot], 1}}, .sphere = enclosing_sphere(boxes[slot])};
    for (const auto& [target, length] : longest[slot]) layout.outlines[slot].morphs.push_back({target, {}, length});
  }
  return layout;
}

class BoxSearch {
 public:
  BoxSearch(const Context& context, const Part& part, const PartLayout& layout, const Playback& playback)
      : context_(context),
        part_(part),
        layout_(layout),
        playback_(playback),
        matrices_(part.joints.size()),
        balls_(part.joints.size()) {}

  WideBox run(const Span& span) {
    for_each_window(playback_.pieces(span), [&](std::span<const Piece> pieces) {
      PieceTree tree(pieces);
      tree_ = &tree;
      refine(context_, context_.options.max_depth.value_or(kDeepestHalving), tree, *this);
    });
    return merge(result_, seen_);
  }

  void estimate(std::span<const uint32_t> ids) {
    bounds_.assign(ids.size(), {});
    for (size_t first = 0; first < ids.size(); first += kLaneCount) {
      const size_t count = std::min(kLaneCount, ids.size() - first);
      std::array<PieceMotion, kLaneCount> motions;
      Block block;
      for (size_t lane = 0; lane < count; ++lane) {
        motions[lane] = playback_.motion(tree_->piece(ids[first + lane]));
        tree_->set_key_angle(ids[first + lane], motions[lane].key_angle);
      }
      for (size_t lane = 0; lane < kLaneCount; ++lane) block[lane] = &motions[std::min(lane, count - 1)];
      for (uint32_t slot = 0; slot < matrices_.size(); ++slot) prepare_joint(slot, block);
      for (size_t p = 0; p < part_.patches.size(); ++p)
        estimate_patch(p, block, std::span(bounds_).subspan(first, count));
    }
    // This much on each of the six sides lengthens the diagonal by less than the tolerance.
    limit_ = grow(seen_, context_.options.tolerance / 4 * glm::distance(seen_.min, seen_.max));
  }

  bool is_tight(size_t i) const { return holds(limit_, bounds_[i][0]); }
  void keep(size_t i) { result_ = merge(result_, bounds_[i][1]); }

 private:
  // A vertex is a blend of where its joints put it, so a patch lies in the hull of its sphere under each of them.
  bool is_well_inside(size_t p) const {
    const CookedSphere& sphere = part_.patches[p].sphere;
    return std::all_of(layout_.slots[p].begin(), layout_.slots[p].end(), [&](uint32_t slot) {
      Lanes radii;
      for (size_t lane = 0; lane < kLaneCount; ++lane)
        radii[lane] = balls_[slot].stretch[lane] * sphere.radius + balls_[slot].extra[lane];
      return balls_within(matrices_[slot], sphere.center, radii, seen_);
    });
  }

  void prepare_joint(uint32_t slot, const Block& block) {
    pack_matrices(block, slot, matrices_[slot]);
    for (size_t lane = 0; lane < kLaneCount; ++lane) {
      const Pads pads =
          pads_of(layout_.outlines[slot], {&slot, 1}, kNone, *block[lane], playback_.position_slack(*block[lane]));
      balls_[slot].stretch[lane] = block[lane]->joints[slot].linear.size;
      balls_[slot].extra[lane] = balls_[slot].stretch[lane] * pads.morph_reach + pads.vertex.y;
    }
  }

  void estimate_patch(size_t p, const Block& block, std::span<std::array<WideBox, 2>> bounds) {
    if (is_well_inside(p)) return;
    const Patch& patch = part_.patches[p];
    pose_.joints.clear();
    for (const uint32_t slot : layout_.slots[p]) pose_.joints.push_back(&matrices_[slot]);
    pack_morph_weights(block, patch, pose_);
    points_.resize(patch.positions.size());
    vertices_.resize(points_.size());
    std::iota(vertices_.begin(), vertices_.end(), 0);
    place_vertices(patch, vertices_, pose_, points_);
    const auto [low, high] = extents(points_);
    for (size_t lane = 0; lane < bounds.size(); ++lane) {
      WideBox box = {{low[0][lane], low[1][lane], low[2][lane]}, {high[0][lane], high[1][lane], high[2][lane]}};
      const TwoWays pad =
          pads_of(patch, layout_.slots[p], kNone, *block[lane], playback_.position_slack(*block[lane])).vertex;
      if (!std::isfinite(pad.y)) box = kEverywhere;  // Only an overflow does this.
      seen_ = merge(seen_, box);
      for (const int way : {0, 1}) bounds[lane][way] = merge(bounds[lane][way], grow(box, pad[way]));
    }
  }

  const Context& context_;
  const Part& part_;
  const PartLayout& layout_;
  const Playback& playback_;
  PieceTree* tree_ = nullptr;
  WideBox seen_, limit_, result_;
  std::vector<std::array<WideBox, 2>> bounds_;  // Per piece of the level: without margins, and with them.
  std::vector<MatrixLanes> matrices_;
  // Per joint, a sphere of radius r stays within stretch * r + extra of the chord of its centre.
  struct Balls {
    Lanes stretch, extra;
  };
  std::vector<Balls> balls_;
  PoseLanes pose_;
  std::vector<PointLanes> points_;
  std::vector<uint32_t> vertices_;
};

// The palette of each copy that the node draws.
std::vector<std::vector<Frame>> palettes_of(const Part& part, uint32_t index, const Node& node) {
  std::vector<std::vector<Frame>> palettes;
  for (const glm::dmat4& copy : node.copies) palettes.push_back({{index, glm::dmat4x3(copy)}});
  if (!palettes.empty()) return palettes;
  palettes.emplace_back();
  for (const uint32_t joint : part.joints)
    palettes[0].push_back(part.skin == nullptr ? Frame{index} : joint_frame(*part.skin, joint));
  return palettes;
}

std::vector<CookedBox> node_boxes(const Context& context, const Part& part, const PartLayout& layout, uint32_t node) {
  const uint32_t morph_node = part.primitive->morph_targets.empty() ? kNone : node;
  const std::vector<Span>& spans = context.timeline.spans;

  std::vector<WideBox> boxes(context.timeline.rows);
  for (const std::vector<Frame>& palette : palettes_of(part, node, context.scene.nodes[node])) {
    const Walk walk = make_walk(context, Frame(), palette);
    const WideBox rest = BoxSearch(context, part, layout, Playback(context, walk, morph_node, 0)).run(spans[0]);
    tbb::parallel_for(size_t{0}, spans.size(), [&](size_t s) {
      const Playback playback(context, walk, morph_node, spans[s].clip_row);
      WideBox& box = boxes[spans[s].row];
      box = merge(box, playback.is_at_rest() ? rest : BoxSearch(context, part, layout, playback).run(spans[s]));
    });
  }
  fill_enclosing_rows(context.timeline, boxes, merge);
  std::vector<CookedBox> rounded(boxes.size());
  std::transform(boxes.begin(), boxes.end(), rounded.begin(), round_outward);
  return rounded;
}

}  // namespace

void bound_instances(const Context& context, const Part& part, std::span<CookedInstance> instances) {
  const PartLayout layout = make_layout(part);
  tbb::parallel_for(size_t{0}, part.nodes.size(), [&](size_t i) {
    instances[part.instances[i]].rows = node_boxes(context, part, layout, part.nodes[i]);
  });
}

}  // namespace cooker
