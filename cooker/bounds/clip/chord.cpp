// The chord method for meshlets: exact poses at the ends of each piece, and a pad for what lies between them.
//
// All of it is in the principal joint's space. A vertex stays within its pad of its chord. Distance from the sphere's
// centre is convex, so on a chord it peaks at an end: the farther end plus the pad bounds the radius. The cone's
// argument is with its kernel.
#include "bounds/clip/chord.hpp"

#include <cassert>
#include <deque>
#include <optional>

#include "bounds/clip/kernels.hpp"
#include "bounds/clip/refine.hpp"

namespace cooker {
namespace {

// The group's motion during each piece of a tree, computed when a meshlet first needs it.
class MotionCache {
 public:
  MotionCache(const ClipMotion& clip, std::span<const Piece> pieces) : tree(pieces), clip_(clip) {}

  const PieceMotion& motion(uint32_t id) {
    motions_.resize(tree.size());
    if (!motions_[id]) {
      motions_[id] = clip_.motion(tree.piece(id));
      tree.set_key_angle(id, motions_[id]->key_angle);
    }
    return *motions_[id];
  }

  PieceTree tree;

 private:
  const ClipMotion& clip_;
  std::deque<std::optional<PieceMotion>> motions_;
};

Lanes filled(double value) {
  Lanes lanes;
  lanes.fill(value);
  return lanes;
}

double least(const Lanes& lanes) { return *std::min_element(lanes.begin(), lanes.end()); }

// Everything is bounded for each version of an Allowance: as authored and then, if that differs, with margins.
constexpr std::array kVersions = {&Allowance::as_authored, &Allowance::with_margins};
constexpr size_t kAsAuthored = 0;

template <typename T>
using PerVersion = std::array<T, kVersions.size()>;

// A search for `refine`. It is steered by the clip as authored, since neither a margin nor a channel's error shrinks
// when a piece is halved. Those enter only the result.
class MeshletSearch {
 public:
  MeshletSearch(const CookInputs& inputs, const Group& group, const ClipMotion& clip)
      : options_(inputs.options), principal_(group.principal), clip_(clip), kept_version_(clip.has_margins() ? 1 : 0) {}

  void start(const Member& member, SearchBounds& found, MotionCache& cache) {
    member_ = &member;
    found_ = &found;
    cache_ = &cache;
    limit_ = tolerated(found.seen, member, options_);
    faces_ = member.faces;
    radius_is_open_ = true;
    bounds_.clear();
    points_.resize(member.cluster->positions.size());
    vertices_.resize(points_.size());
    std::iota(vertices_.begin(), vertices_.end(), 0);
    matrices_.resize(member.slots.size());
    pose_.joints.clear();
    for (size_t j = 0; j < member.slots.size(); ++j) {
      pose_.joints.push_back(member.cluster->joints[j].palette_index == principal_ ? nullptr : &matrices_[j]);
    }
  }

  void estimate(std::span<const uint32_t> ids) {
    if (!bounds_.empty()) {
      retire_faces();
      retire_radius();
    }
    for (size_t version = 0; version <= kept_version_; ++version)
      face_bounds_[version].assign(faces_.size(), filled(HUGE_VAL));
    bounds_.resize(ids.size());
    for (size_t first = 0; first < ids.size(); first += kLaneCount) {
      Block block;
      for (size_t lane = 0; lane < kLaneCount; ++lane)
        block[lane] = &cache_->motion(ids[std::min(first + lane, ids.size() - 1)]);
      estimate_block(block, std::span(bounds_).subspan(first, std::min(kLaneCount, ids.size() - first)));
    }
    limit_ = tolerated(found_->seen, *member_, options_);
    found_->result = widest(found_->result, found_->seen);  // This stands for the faces that the kernel left out.
  }

  bool is_tight(size_t i) const { return is_within(bounds_[i][kAsAuthored], limit_); }
  void keep(size_t i) { found_->result = widest(found_->result, bounds_[i][kept_version_]); }

 private:
  // A face that is within the tolerance on every piece of a level needs no look at their halves: its bound from that
  // level covers all the time that is still open.
  void retire_faces() {
    RadiusAndCone& result = found_->result;
    size_t open = 0;
    for (size_t f = 0; f < faces_.size(); ++f) {
      if (least(face_bounds_[kAsAuthored][f]) < limit_.cotangent) {
        faces_[open] = faces_[f];
        ++open;
      } else {
        result.cotangent = std::min(result.cotangent, least(face_bounds_[kept_version_][f]));
      }
    }
    faces_.resize(open);
  }

  // Likewise for the radius. After that, only the corners of the open faces need placing.
  void retire_radius() {
    const auto is_loose = [&](const PerVersion<RadiusAndCone>& bound) {
      return bound[kAsAuthored].radius > limit_.radius;
    };
    if (std::any_of(bounds_.begin(), bounds_.end(), is_loose)) return;
    for (const PerVersion<RadiusAndCone>& bound : bounds_)
      found_->result.radius = std::max(found_->result.radius, bound[kept_version_].radius);
    radius_is_open_ = false;
    vertices_.clear();
    for (const Face& face : faces_) vertices_.insert(vertices_.end(), face.corners.begin(), face.corners.end());
    std::sort(vertices_.begin(), vertices_.end());
    vertices_.erase(std::unique(vertices_.begin(), vertices_.end()), vertices_.end());
  }

  void estimate_block(const Block& block, std::span<PerVersion<RadiusAndCone>> bounds) {
    assert(!bounds.empty() && bounds.size() <= kLaneCount);
    const VertexCluster& cluster = *member_->cluster;
    for (size_t j = 0; j < matrices_.size(); ++j) {
      if (pose_.joints[j] != nullptr) pack_matrices(block, member_->slots[j], matrices_[j]);
    }
    pack_morph_weights(block, cluster, pose_);
    place_vertices(cluster, vertices_, pose_, points_);
    const Lanes squares = radius_is_open_ ? farthest_squared(points_, cluster.sphere.center) : filled(0);

    std::array<Pads, kLaneCount> pads;
    for (size_t lane = 0; lane < bounds.size(); ++lane)
      pads[lane] = pads_of(cluster, member_->slots, principal_, *block[lane], clip_.position_slack(*block[lane]));
    for (size_t lane = bounds.size(); lane < kLaneCount; ++lane) pads[lane] = pads[lane - 1];

    for (size_t version = 0; version <= kept_version_; ++version) {
      const ConeLanes cone = cones(pads, version);
      for (size_t lane = 0; lane < bounds.size(); ++lane) {
        RadiusAndCone at_ends = {HUGE_VAL, 0};
        if (has_ends(*block[lane])) at_ends = {std::sqrt(squares[lane]), cone.seen[lane]};
        found_->seen = widest(found_->seen, at_ends);
        const double pad = pads[lane].vertex.*kVersions[version];
        const double radius = std::isfinite(pad) ? at_ends.radius + pad : HUGE_VAL;
        bounds[lane][version] = {radius_is_open_ ? radius : 0, cone.bound[lane]};
      }
    }
  }

  ConeLanes cones(const std::array<Pads, kLaneCount>& pads, size_t version) {
    if (found_->seen.cotangent <= 0) return {filled(0), filled(0)};  // An exact pose has no cone.
    EdgePadLanes lanes;
    for (size_t lane = 0; lane < kLaneCount; ++lane) {
      lanes.per_length[lane] = pads[lane].per_length.*kVersions[version];
      lanes.per_weight_change[lane] = pads[lane].per_weight_change.*kVersions[version];
      lanes.per_morph_change[lane] = pads[lane].per_morph_change.*kVersions[version];
      lanes.per_edge[lane] = pads[lane].per_edge;
    }
    const double radius = member_->cluster->sphere.radius;
    return cone_cotangents(
        {points_, faces_, member_->axis, kLeastNormal * radius * radius, found_->seen.cotangent, lanes},
        face_bounds_[version]);
  }

  // False where the principal joint has collapsed, so that the others have no place in its space.
  bool has_ends(const PieceMotion& motion) const {
    return std::all_of(member_->slots.begin(), member_->slots.end(), [&](uint32_t slot) {
      return std::isfinite(glm::dot(motion.joints[slot].start[3] + motion.joints[slot].end[3], glm::dvec3(1)));
    });
  }

  const CookOptions& options_;
  const uint32_t principal_;
  const ClipMotion& clip_;
  const size_t kept_version_;  // The one that the result takes.

  const Member* member_ = nullptr;
  SearchBounds* found_ = nullptr;
  MotionCache* cache_ = nullptr;
  RadiusAndCone limit_;  // The loosest bound that counts as tight.
  bool radius_is_open_ = true;
  std::vector<Face> faces_;                        // Those still open.
  std::vector<uint32_t> vertices_;                 // Those that the open faces or the radius need.
  PerVersion<std::vector<Lanes>> face_bounds_;     // Per open face, its least cotangents during the level.
  std::vector<PerVersion<RadiusAndCone>> bounds_;  // Per piece of the level.

  std::vector<MatrixLanes> matrices_;
  PoseLanes pose_;
  std::vector<PointLanes> points_;
};

}  // namespace

void bound_by_chords(const CookInputs& inputs, const Group& group, const ClipMotion& clip,
                     std::span<const Piece> pieces, std::span<SearchBounds> found) {
  assert(found.size() == group.members.size());
  constexpr size_t kMostCachedMotions = 1 << 16;
  std::optional<MotionCache> cache;
  MeshletSearch search(inputs, group, clip);
  for (size_t m = 0; m < group.members.size(); ++m) {
    if (!cache || cache->tree.size() * group.paths.targets.size() > kMostCachedMotions) cache.emplace(clip, pieces);
    search.start(group.members[m], found[m], *cache);
    refine(inputs, inputs.options.max_depth.value_or(kDeepestHalving), cache->tree, search);
  }
}

}  // namespace cooker
