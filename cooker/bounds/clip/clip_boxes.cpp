// The chord method for whole meshes, in the scene's space. A vertex stays within its pad of its chord, and a box is
// convex. So the box of the exact poses at a piece's ends, grown by the pad, holds for all of the piece.
#include "bounds/clip/clip_boxes.hpp"

#include <cassert>
#include <map>

#include <tbb/parallel_for.h>

#include "bounds/clip/kernels.hpp"
#include "bounds/clip/refine.hpp"
#include "geometry/rounding.hpp"

namespace cooker {
namespace {

bool holds(const WideBox& outer, const WideBox& inner) {
  return glm::all(glm::lessThanEqual(outer.min, inner.min)) && glm::all(glm::lessThanEqual(inner.max, outer.max));
}

struct MeshLayout {
  std::vector<std::vector<uint32_t>> slots;  // Per cluster, where its joints are among the job's.
  // Per joint, a cluster without vertices whose pads hold for every cluster that the joint moves.
  std::vector<VertexCluster> outlines;
};

MeshLayout make_layout(const MeshJob& job) {
  MeshLayout layout{.outlines = std::vector<VertexCluster>(job.joints.size())};
  std::vector<std::vector<WideBox>> boxes(job.joints.size());
  std::vector<std::map<uint32_t, double>> longest(job.joints.size());  // Per joint and morph target.
  for (const VertexCluster& cluster : job.clusters) {
    layout.slots.push_back(slots_in(job.joints, cluster));
    for (const uint32_t slot : layout.slots.back()) {
      boxes[slot].push_back(grow({cluster.sphere.center, cluster.sphere.center}, cluster.sphere.radius));
      for (const VertexCluster::Morph& morph : cluster.morphs)
        longest[slot][morph.target] = std::max(longest[slot][morph.target], morph.longest);
    }
  }
  for (size_t slot = 0; slot < boxes.size(); ++slot) {
    layout.outlines[slot] = {.joints = {{job.joints[slot], 1}}, .sphere = enclosing_sphere(boxes[slot])};
    for (const auto& [target, length] : longest[slot]) layout.outlines[slot].morphs.push_back({target, {}, length});
  }
  return layout;
}

// What holds during a piece, for each version of an Allowance.
struct PieceBoxes {
  WideBox as_authored;
  WideBox with_margins;
};

// A search for `refine`, over one slice.
class BoxSearch {
 public:
  BoxSearch(const CookInputs& inputs, const MeshJob& job, const MeshLayout& layout, const ClipMotion& clip)
      : inputs_(inputs),
        job_(job),
        layout_(layout),
        clip_(clip),
        matrices_(job.joints.size()),
        balls_(job.joints.size()) {}

  WideBox run(const Slice& slice) {
    for_each_tree(clip_.pieces(slice), [&](std::span<const Piece> pieces) {
      PieceTree tree(pieces);
      tree_ = &tree;
      refine(inputs_, inputs_.options.max_depth.value_or(kDeepestHalving), tree, *this);
    });
    return merge(result_, seen_);  // What has been seen stands for the clusters that were passed over.
  }

  void estimate(std::span<const uint32_t> ids) {
    bounds_.assign(ids.size(), {});
    for (size_t first = 0; first < ids.size(); first += kLaneCount) {
      const size_t count = std::min(kLaneCount, ids.size() - first);
      std::array<PieceMotion, kLaneCount> motions;
      Block block;
      for (size_t lane = 0; lane < count; ++lane) {
        motions[lane] = clip_.motion(tree_->piece(ids[first + lane]));
        tree_->set_key_angle(ids[first + lane], motions[lane].key_angle);
      }
      for (size_t lane = 0; lane < kLaneCount; ++lane) block[lane] = &motions[std::min(lane, count - 1)];
      for (uint32_t slot = 0; slot < matrices_.size(); ++slot) prepare_joint(slot, block);
      for (size_t index = 0; index < job_.clusters.size(); ++index)
        estimate_cluster(index, block, std::span(bounds_).subspan(first, count));
    }
    // This much on each of the six sides lengthens the diagonal by at most 2 sqrt(3) / 4 of the tolerance.
    limit_ = grow(seen_, inputs_.options.tolerance / 4 * glm::distance(seen_.min, seen_.max));
  }

  bool is_tight(size_t i) const { return holds(limit_, bounds_[i].as_authored); }
  void keep(size_t i) { result_ = merge(result_, bounds_[i].with_margins); }

 private:
  // A vertex is a blend of where its joints put it, so a cluster lies in the hull of its sphere under each of them.
  // If the box seen so far holds all of those throughout the block, the cluster's vertices need not be placed.
  bool is_well_inside(size_t index) const {
    const CookedSphere& sphere = job_.clusters[index].sphere;
    return std::all_of(layout_.slots[index].begin(), layout_.slots[index].end(), [&](uint32_t slot) {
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
          pads_of(layout_.outlines[slot], {&slot, 1}, kNone, *block[lane], clip_.position_slack(*block[lane]));
      balls_[slot].stretch[lane] = block[lane]->joints[slot].linear.size;
      balls_[slot].extra[lane] = balls_[slot].stretch[lane] * pads.morph_distance + pads.vertex.with_margins;
    }
  }

  void estimate_cluster(size_t index, const Block& block, std::span<PieceBoxes> bounds) {
    if (is_well_inside(index)) return;
    assert(bounds.size() <= kLaneCount);
    const VertexCluster& cluster = job_.clusters[index];
    pose_.joints.clear();
    for (const uint32_t slot : layout_.slots[index]) pose_.joints.push_back(&matrices_[slot]);
    pack_morph_weights(block, cluster, pose_);
    points_.resize(cluster.positions.size());
    vertices_.resize(points_.size());
    std::iota(vertices_.begin(), vertices_.end(), 0);
    place_vertices(cluster, vertices_, pose_, points_);
    const auto [low, high] = extents(points_);
    for (size_t lane = 0; lane < bounds.size(); ++lane) {
      WideBox box = {{low[0][lane], low[1][lane], low[2][lane]}, {high[0][lane], high[1][lane], high[2][lane]}};
      const Allowance pad =
          pads_of(cluster, layout_.slots[index], kNone, *block[lane], clip_.position_slack(*block[lane])).vertex;
      if (!std::isfinite(pad.with_margins)) box = kEverywhere;  // Only an overflow does this.
      seen_ = merge(seen_, box);
      bounds[lane].as_authored = merge(bounds[lane].as_authored, grow(box, pad.as_authored));
      bounds[lane].with_margins = merge(bounds[lane].with_margins, grow(box, pad.with_margins));
    }
  }

  const CookInputs& inputs_;
  const MeshJob& job_;
  const MeshLayout& layout_;
  const ClipMotion& clip_;
  PieceTree* tree_ = nullptr;
  WideBox seen_;                    // Around the exact poses so far: a lower bound.
  WideBox limit_;                   // The loosest box that counts as tight.
  WideBox result_;                  // Around the pieces kept so far.
  std::vector<PieceBoxes> bounds_;  // Per piece of the level.
  std::vector<MatrixLanes> matrices_;
  // Per joint, a sphere of radius r stays within stretch * r + extra of the chord of its centre, morphs included.
  struct Balls {
    Lanes stretch, extra;
  };
  std::vector<Balls> balls_;
  PoseLanes pose_;
  std::vector<PointLanes> points_;
  std::vector<uint32_t> vertices_;
};

// The palette of each copy that the node draws.
std::vector<std::vector<Frame>> palettes_of(const MeshJob& job, uint32_t index, const Node& node) {
  std::vector<std::vector<Frame>> palettes;
  for (const glm::dmat4& copy : node.copies) palettes.push_back({{index, glm::dmat4x3(copy)}});
  if (!palettes.empty()) return palettes;
  palettes.emplace_back();
  for (const uint32_t joint : job.joints)
    palettes[0].push_back(job.skin == nullptr ? Frame{index} : joint_frame(*job.skin, joint));
  return palettes;
}

std::vector<CookedBox> node_boxes(const CookInputs& inputs, const MeshJob& job, const MeshLayout& layout,
                                  uint32_t node) {
  const uint32_t morph_node = job.primitive->morph_targets.empty() ? kNone : node;
  const std::vector<Slice>& slices = inputs.timeline.slices;

  std::vector<WideBox> boxes(inputs.timeline.rows);
  for (const std::vector<Frame>& palette : palettes_of(job, node, inputs.scene.nodes[node])) {
    const JointPaths paths = make_joint_paths(inputs, Frame(), palette);
    const WideBox rest = BoxSearch(inputs, job, layout, ClipMotion(inputs, paths, morph_node, 0)).run(slices[0]);
    tbb::parallel_for(size_t{0}, slices.size(), [&](size_t s) {
      const ClipMotion clip(inputs, paths, morph_node, slices[s].clip_row);
      WideBox& box = boxes[slices[s].row];
      box = merge(box, clip.is_at_rest() ? rest : BoxSearch(inputs, job, layout, clip).run(slices[s]));
    });
  }
  fill_enclosing_rows(inputs.timeline, boxes, merge);
  std::vector<CookedBox> rounded(boxes.size());
  std::transform(boxes.begin(), boxes.end(), rounded.begin(), round_outward);
  return rounded;
}

}  // namespace

std::vector<std::vector<CookedBox>> clip_boxes(const CookInputs& inputs, const MeshJob& job) {
  std::vector<std::vector<CookedBox>> by_node(job.nodes.size());
  const MeshLayout layout = make_layout(job);
  tbb::parallel_for(size_t{0}, job.nodes.size(),
                    [&](size_t i) { by_node[i] = node_boxes(inputs, job, layout, job.nodes[i]); });
  return by_node;
}

}  // namespace cooker
