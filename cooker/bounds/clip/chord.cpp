// The chord method for meshlets: exact poses at the ends of each piece, and a pad for what lies between them.
//
// All of it is in the principal joint's space. A vertex stays within its pad of its chord. Distance from the sphere's
// centre is convex, so on a chord it peaks at an end: the farther end plus the pad bounds the radius. The cone's
// argument is with its kernel.
#include "bounds/clip/chord.hpp"

#include <algorithm>
#include <bitset>
#include <cassert>
#include <cmath>

#include "bounds/clip/kernels.hpp"
#include "bounds/clip/refine.hpp"

namespace cooker {
namespace {

// Everything is bounded for each version of an Allowance: as authored and then, if that differs, with margins.
constexpr std::array kVersions = {&Allowance<Lanes>::as_authored, &Allowance<Lanes>::with_margins};
constexpr size_t kAsAuthored = 0;

template <typename T>
using PerVersion = std::array<T, kVersions.size()>;

// One meshlet during one piece.
struct Estimate {
  uint32_t piece;  // Its place in the level.
  uint32_t member;
  PerVersion<RadiusAndCone> bound;
};

// What the members of a group take turns to use.
struct MeshletScratch {
  ClusterMotion motion;
  std::vector<PointLanes> points;
};

// One meshlet's part in a search. It is steered by the clip as authored, since neither a margin nor a channel's error
// shrinks when a piece is halved. Those enter only the result.
class MeshletSearch {
 public:
  MeshletSearch(const Member& member, uint32_t principal, size_t kept_version, SearchBounds& found)
      : member_(member), principal_(principal), kept_version_(kept_version), found_(found) {}

  // Bounds the meshlet during some pieces of a block. Their lanes are their places in the level, modulo kLaneCount.
  // In an unbroken level, each piece starts in the pose that the one before it ends in, and every block comes here.
  void estimate(BlockMotion& block, bool is_unbroken, MeshletScratch& scratch, std::span<Estimate> estimates) {
    if (level_size_ == 0) start_level();
    level_size_ += estimates.size();
    const VertexCluster& cluster = *member_.cluster;
    if (scratch.points.size() < cluster.positions.size()) scratch.points.resize(cluster.positions.size());
    gather_motion(cluster, member_.slots, principal_, block, scratch.motion);
    place(is_unbroken, scratch);
    const Lanes radii =
        radius_is_open_ ? farthest_distance(scratch.points, vertices(), cluster.sphere.center) : filled(0);
    const Pads pads = pads_of(cluster, scratch.motion);

    for (size_t version = 0; version <= kept_version_; ++version) {
      const ConeLanes cone = cones(scratch.points, pads, version);
      for (Estimate& estimate : estimates) {
        const size_t lane = estimate.piece % kLaneCount;
        // Where the principal joint has collapsed, the others have no place in its space.
        RadiusAndCone at_ends = {HUGE_VAL, 0};
        if (std::isfinite(pads.origins[lane])) at_ends = {radii[lane], cone.seen[lane]};
        found_.seen = widest(found_.seen, at_ends);
        const double pad = (pads.vertex.*kVersions[version])[lane];
        const double radius = std::isfinite(pad) ? at_ends.radius + pad : HUGE_VAL;
        estimate.bound[version] = {radius_is_open_ ? radius : 0, cone.bound[lane]};
        level_radius_[version] = std::max(level_radius_[version], estimate.bound[version].radius);
      }
    }
  }

  void end_level(const CookOptions& options) {
    if (level_size_ == 0) return;
    gives_up_ = level_size_ > kMostPieces;
    level_size_ = 0;
    ++levels_;
    limit_ = tolerated(found_.seen, member_, options);
    found_.result = widest(found_.result, found_.seen);  // This stands for the faces that the kernel left out.
  }

  bool wants_halves(const Estimate& estimate) const {
    return !gives_up_ && !is_within(estimate.bound[kAsAuthored], limit_);
  }
  void keep(const Estimate& estimate) { found_.result = widest(found_.result, estimate.bound[kept_version_]); }

 private:
  std::span<const Face> faces() const { return levels_ == 0 ? member_.faces : open_faces_; }
  std::span<const uint32_t> vertices() const { return radius_is_open_ ? member_.vertices : open_corners_; }

  void place(bool is_unbroken, MeshletScratch& scratch) {
    const VertexCluster& cluster = *member_.cluster;
    // A collapsed principal joint leaves no ends to pass on.
    if (is_unbroken && !last_ends_.empty() && std::isfinite(found_.seen.radius)) {
      place_next_vertices(cluster, vertices(), scratch.motion, last_ends_, scratch.points);
      return;
    }
    place_vertices(cluster, vertices(), scratch.motion, scratch.points);
    if (!is_unbroken) return;
    last_ends_.resize(cluster.positions.size());
    for (const uint32_t vertex : vertices()) {
      const VectorLanes& ends = scratch.points[vertex][1];
      last_ends_[vertex] = {ends[0].back(), ends[1].back(), ends[2].back()};
    }
  }

  void start_level() {
    if (levels_ > 0) {
      retire_faces();
      retire_radius();
    }
    for (size_t version = 0; version <= kept_version_; ++version)
      face_bounds_[version].assign(faces().size(), HUGE_VAL);
    level_radius_ = {};
  }

  // A face that is within the tolerance on every piece of a level needs no look at their halves: its bound from that
  // level covers all the time that is still open.
  void retire_faces() {
    const std::span<const Face> before = levels_ == 1 ? member_.faces : open_faces_;
    std::vector<Face> open;
    for (size_t f = 0; f < before.size(); ++f) {
      if (face_bounds_[kAsAuthored][f] < limit_.cotangent) {
        open.push_back(before[f]);
      } else {
        found_.result.cotangent = std::min(found_.result.cotangent, face_bounds_[kept_version_][f]);
      }
    }
    open_faces_.swap(open);
  }

  // Likewise for the radius. After that, only the corners of the open faces need placing.
  void retire_radius() {
    if (level_radius_[kAsAuthored] > limit_.radius) return;
    found_.result.radius = std::max(found_.result.radius, level_radius_[kept_version_]);
    radius_is_open_ = false;
    std::vector<uint8_t> is_corner(member_.cluster->positions.size());
    for (const Face& face : open_faces_) {
      for (const uint32_t corner : face.corners) is_corner[corner] = 1;
    }
    open_corners_ = member_.vertices;
    std::erase_if(open_corners_, [&](uint32_t vertex) { return is_corner[vertex] == 0; });
  }

  ConeLanes cones(std::span<const PointLanes> points, const Pads& pads, size_t version) {
    if (found_.seen.cotangent <= 0) return {filled(0), filled(0)};  // An exact pose has no cone.
    const EdgePadLanes edge_pads = {pads.per_length.*kVersions[version], pads.per_weight_change.*kVersions[version],
                                    pads.per_morph_change.*kVersions[version], pads.per_edge};
    const double radius = member_.cluster->sphere.radius;
    return cone_cotangents(
        {points, faces(), member_.axis, kLeastNormal * radius * radius, found_.seen.cotangent, edge_pads},
        face_bounds_[version]);
  }

  const Member& member_;
  const uint32_t principal_;
  const size_t kept_version_;  // The one that the result takes.
  SearchBounds& found_;

  uint32_t levels_ = 0;    // Those that have ended.
  size_t level_size_ = 0;  // The pieces estimated since.
  bool gives_up_ = false;
  RadiusAndCone limit_;  // The loosest bound that counts as tight.
  bool radius_is_open_ = true;
  std::vector<Face> open_faces_;                 // From the second level on.
  std::vector<uint32_t> open_corners_;           // Theirs, once the radius is settled.
  PerVersion<std::vector<double>> face_bounds_;  // Per open face, its least cotangent during the level.
  std::vector<glm::dvec3> last_ends_;            // Per vertex, in an unbroken level.
  PerVersion<double> level_radius_{};            // The largest during the level.
};

// A search for `refine`. A piece is halved if any member wants that, so the skeleton moves once for all of them. Only
// those members look at the halves; the others have kept the whole.
class GroupSearch {
 public:
  GroupSearch(const CookInputs& inputs, const Group& group, const ClipMotion& clip, BlockMotion& motion,
              PieceTree& tree, std::span<SearchBounds> found)
      : options_(inputs.options), clip_(clip), motion_(motion), tree_(tree) {
    assert(group.members.size() <= kGroupSize);
    members_.reserve(found.size());
    for (size_t m = 0; m < found.size(); ++m)
      members_.emplace_back(group.members[m], group.principal, clip.has_margins() ? 1 : 0, found[m]);
  }

  void estimate(std::span<const uint32_t> ids) {
    level_ = ids;
    loose_.clear();
    for (size_t first = 0; first < ids.size(); first += kLaneCount) estimate_block(first);
    for (MeshletSearch& member : members_) member.end_level(options_);
    wanted_.resize(tree_.size());
    size_t count = 0;
    for (const Estimate& estimate : loose_) {
      MeshletSearch& member = members_[estimate.member];
      if (member.wants_halves(estimate)) {
        wanted_[ids[estimate.piece]].set(estimate.member);
        loose_[count++] = estimate;
      } else {
        member.keep(estimate);
      }
    }
    loose_.resize(count);
  }

  bool is_tight(size_t i) const { return wanted_[level_[i]].none(); }

  void keep(size_t i) {
    if (is_tight(i)) return;
    const auto is_earlier = [&](const Estimate& estimate) { return estimate.piece / kLaneCount < i / kLaneCount; };
    auto estimate = std::partition_point(loose_.begin(), loose_.end(), is_earlier);
    for (; estimate != loose_.end() && estimate->piece / kLaneCount == i / kLaneCount; ++estimate) {
      if (estimate->piece == i) members_[estimate->member].keep(*estimate);
    }
  }

 private:
  using Members = std::bitset<kGroupSize>;

  void estimate_block(size_t first) {
    const std::span<const uint32_t> ids = level_.subspan(first, std::min(kLaneCount, level_.size() - first));
    motion_.start_block(clip_, tree_.block(ids));
    // The first level has every piece, in order. One block alone has nothing to pass on.
    const bool is_unbroken = tree_.whole_of(ids[0]) == kNone && !clip_.has_jumps() && level_.size() > kLaneCount;
    std::array<Members, kLaneCount> lookers;
    for (size_t lane = 0; lane < ids.size(); ++lane) {
      const uint32_t whole = tree_.whole_of(ids[lane]);
      lookers[lane] = whole == kNone ? Members().set() : wanted_[whole];
    }
    for (uint32_t m = 0; m < members_.size(); ++m) {
      const size_t before = loose_.size();
      for (size_t lane = 0; lane < ids.size(); ++lane) {
        if (lookers[lane][m]) loose_.push_back({static_cast<uint32_t>(first + lane), m});
      }
      if (loose_.size() > before)
        members_[m].estimate(motion_, is_unbroken, scratch_, std::span(loose_).subspan(before));
    }
    tree_.set_key_angles(ids, motion_.key_angles());
  }

  const CookOptions& options_;
  const ClipMotion& clip_;
  BlockMotion& motion_;
  PieceTree& tree_;
  std::vector<MeshletSearch> members_;
  std::span<const uint32_t> level_;
  std::vector<Estimate> loose_;  // The level's estimates that have not been kept, block after block.
  std::vector<Members> wanted_;  // Per piece of the tree, those that want it halved.
  MeshletScratch scratch_;
};

}  // namespace

void bound_by_chords(const CookInputs& inputs, const Group& group, const ClipMotion& clip, BlockMotion& motion,
                     std::span<const Piece> pieces, std::span<SearchBounds> found) {
  assert(found.size() == group.members.size());
  PieceTree tree(pieces);
  GroupSearch search(inputs, group, clip, motion, tree, found);
  refine(inputs, inputs.options.max_depth.value_or(kDeepestHalving), tree, search, kMostPieces * found.size());
}

}  // namespace cooker
