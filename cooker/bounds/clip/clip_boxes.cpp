// The chord method for whole meshes, in the scene's space. A vertex stays within its pad of its chord, and a box is
// convex. So the box of the exact poses at a piece's ends, grown by the pad, holds for all of the piece.
#include "bounds/clip/clip_boxes.hpp"

#include <cassert>
#include <numeric>
#include <optional>

#include <tbb/parallel_for.h>

#include "bounds/clip/box_layout.hpp"
#include "bounds/clip/kernels.hpp"
#include "bounds/clip/refine.hpp"
#include "geometry/rounding.hpp"

namespace cooker {
namespace {

bool holds(const WideBox& outer, const WideBox& inner) {
  return glm::all(glm::lessThanEqual(outer.min, inner.min)) && glm::all(glm::lessThanEqual(inner.max, outer.max));
}

WideBox box_in_lane(const BoxLanes& boxes, size_t lane) {
  return {{boxes.low[0][lane], boxes.low[1][lane], boxes.low[2][lane]},
          {boxes.high[0][lane], boxes.high[1][lane], boxes.high[2][lane]}};
}

// A search for `refine`, over one slice after another, on one thread.
class BoxSearch {
 public:
  BoxSearch(const CookInputs& inputs, const MeshJob& job, const BoxLayout& layout, const JointPaths& paths,
            uint32_t morph_node)
      : inputs_(inputs),
        job_(job),
        layout_(layout),
        paths_(paths),
        morph_node_(morph_node),
        reaches_(job.joints.size()),
        block_(inputs, paths) {}

  WideBox run(const Slice& slice, const ClipMotion& clip) {
    if (!is_late(inputs_) && search(slice, clip)) return result_;
    // Out of time. The envelope is one piece, and holds for every slice of its clip.
    if (envelope_row_ != slice.clip_row) {
      search(slice, ClipMotion(inputs_, paths_, morph_node_, slice.clip_row, Detail::kEnvelope));
      envelope_row_ = slice.clip_row;
    }
    return result_;
  }

  void estimate(std::span<const uint32_t> ids) {
    bounds_.clear();
    bounds_.reserve(ids.size());
    for (size_t first = 0; first < ids.size(); first += kLaneCount)
      estimate_block(ids.subspan(first, std::min(kLaneCount, ids.size() - first)));
    // This much on each of the six sides lengthens the diagonal by at most 2 sqrt(3) / 4 of the tolerance.
    limit_ = grow(seen_, inputs_.options.tolerance / 4 * glm::distance(seen_.min, seen_.max));
  }

  bool is_tight(size_t i) const { return holds(limit_, bounds_[i].as_authored); }
  void keep(size_t i) { result_ = merge(result_, bounds_[i].with_margins); }

 private:
  // Sets the result, unless time runs out on the way.
  bool search(const Slice& slice, const ClipMotion& clip) {
    clip_ = &clip;
    seen_ = {};
    result_ = {};
    const bool is_complete = for_each_tree(inputs_, clip.pieces(slice), [&](std::span<const Piece> pieces) {
      PieceTree tree(pieces);
      tree_ = &tree;
      refine(inputs_, inputs_.options.max_depth.value_or(kDeepestHalving), tree, *this);
    });
    result_ = merge(result_, seen_);  // What has been seen stands for the vertices that were passed over.
    return is_complete;
  }

  void estimate_block(std::span<const uint32_t> ids) {
    block_.start_block(*clip_, tree_->block(ids));
    for (uint32_t slot = 0; slot < reaches_.size(); ++slot) prepare_joint(slot);
    tree_->set_key_angles(ids, block_.key_angles());
    BoxLanes empty;
    empty.low.fill(filled(HUGE_VAL));
    empty.high.fill(filled(-HUGE_VAL));
    Allowance<BoxLanes> boxes = {empty, empty};
    for (size_t index = 0; index < job_.clusters.size(); ++index) estimate_cluster(index, boxes);
    for (size_t lane = 0; lane < ids.size(); ++lane)
      bounds_.push_back({box_in_lane(boxes.as_authored, lane), box_in_lane(boxes.with_margins, lane)});
  }

  void prepare_joint(uint32_t slot) {
    gather_motion(layout_.outlines[slot], {&slot, 1}, kNone, block_, motion_);
    const Pads pads = pads_of(layout_.outlines[slot], motion_);
    JointReach& reach = reaches_[slot];
    reach.joint = motion_.joints[0];
    for (size_t lane = 0; lane < kLaneCount; ++lane)
      reach.extra[lane] = reach.joint->linear.size[lane] * pads.morph_distance[lane] + pads.vertex.with_margins[lane];
  }

  // Vertices that stay inside the box seen so far cannot widen it, and need not be placed.
  void list_outer_vertices(size_t index) {
    vertices_.clear();
    const VertexCluster& cluster = job_.clusters[index];
    if (stays_inside(cluster.sphere, layout_.slots[index], reaches_, seen_)) return;
    if (layout_.patches[index].empty()) {
      vertices_.resize(cluster.positions.size());
      std::iota(vertices_.begin(), vertices_.end(), 0);
    }
    for (const VertexPatch& patch : layout_.patches[index]) {
      if (!stays_inside(patch.sphere, patch.slots, reaches_, seen_))
        vertices_.insert(vertices_.end(), patch.vertices.begin(), patch.vertices.end());
    }
  }

  void estimate_cluster(size_t index, Allowance<BoxLanes>& boxes) {
    list_outer_vertices(index);
    if (vertices_.empty()) return;
    const VertexCluster& cluster = job_.clusters[index];
    if (points_.size() < cluster.positions.size()) points_.resize(cluster.positions.size());
    gather_motion(cluster, layout_.slots[index], kNone, block_, motion_);
    if (cluster.is_rigid()) {
      place_rigid_box(cluster, vertices_, *motion_.joints[0], points_[0]);
      vertices_ = {0};
    } else {
      place_vertices(cluster, vertices_, motion_, points_);
    }
    seen_ = merge(seen_, widen_boxes(points_, vertices_, pads_of(cluster, motion_).vertex, boxes));
  }

  const CookInputs& inputs_;
  const MeshJob& job_;
  const BoxLayout& layout_;
  const JointPaths& paths_;
  const uint32_t morph_node_;
  uint32_t envelope_row_ = kNone;  // The clip whose envelope the result is of. Once late, no other search follows.
  const ClipMotion* clip_ = nullptr;
  PieceTree* tree_ = nullptr;
  WideBox seen_;                            // Around the exact poses so far: a lower bound.
  WideBox limit_;                           // The loosest box that counts as tight.
  WideBox result_;                          // Around the pieces kept so far.
  std::vector<Allowance<WideBox>> bounds_;  // Per piece of the level.
  std::vector<JointReach> reaches_;         // Per joint of the job.
  std::vector<PointLanes> points_;
  std::vector<uint32_t> vertices_;
  BlockMotion block_;
  ClusterMotion motion_;
};

std::vector<CookedBox> node_boxes(const CookInputs& inputs, const MeshJob& job, const BoxLayout& layout,
                                  uint32_t node) {
  const uint32_t morph_node = job.primitive->morph_targets.empty() ? kNone : node;
  const std::vector<Slice>& slices = inputs.timeline.slices;

  std::vector<WideBox> boxes(inputs.timeline.rows);
  for (const std::vector<Frame>& palette : palettes_of(inputs.scene, job, node)) {
    const JointPaths paths = make_joint_paths(inputs, Frame(), palette);
    const WideBox rest =
        BoxSearch(inputs, job, layout, paths, morph_node).run(slices[0], ClipMotion(inputs, paths, morph_node, 0));
    tbb::parallel_for(tbb::blocked_range<size_t>(0, slices.size()), [&](const tbb::blocked_range<size_t>& range) {
      std::optional<BoxSearch> search;  // Slices that leave the node at rest never need it.
      for (const Slice& slice : std::span(slices).subspan(range.begin(), range.size())) {
        const ClipMotion clip(inputs, paths, morph_node, slice.clip_row);
        WideBox box = rest;
        if (!clip.is_at_rest()) {
          if (!search) search.emplace(inputs, job, layout, paths, morph_node);
          box = search->run(slice, clip);
        }
        boxes[slice.row] = merge(boxes[slice.row], box);
      }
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
  const BoxLayout layout = make_box_layout(job);
  tbb::parallel_for(size_t{0}, job.nodes.size(),
                    [&](size_t i) { by_node[i] = node_boxes(inputs, job, layout, job.nodes[i]); });
  return by_node;
}

}  // namespace cooker
