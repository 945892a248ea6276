// Branch and bound over time: a piece is halved only while its bound is beyond the tolerance.
#pragma once

#include <algorithm>
#include <cassert>
#include <chrono>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "bounds/cook_inputs.hpp"
#include "motion/curve_lanes.hpp"

namespace cooker {

inline constexpr uint32_t kDeepestHalving = 24;

/// Long clips are refined this many pieces at a time, so that memory does not grow with their length.
inline constexpr size_t kPiecesPerTree = 128;

/// The most pieces in a level of one search. Only a bound that does not converge, as at a singularity, gets this far.
inline constexpr size_t kMostPieces = 4096;

inline bool is_late(const CookInputs& inputs) {
  return inputs.deadline && std::chrono::steady_clock::now() >= *inputs.deadline;
}

/// Pieces and the halves that they have been cut into. Meshlets that share a tree share what is computed per piece.
class PieceTree {
 public:
  explicit PieceTree(std::span<const Piece> roots) : root_count_(roots.size()) {
    for (const Piece& piece : roots) nodes_.push_back({piece});
  }

  size_t size() const { return nodes_.size(); }
  size_t root_count() const { return root_count_; }
  const Piece& piece(uint32_t id) const { return nodes_[id].piece; }

  /// The piece that this one is a part of, or kNone.
  uint32_t whole_of(uint32_t id) const { return nodes_[id].whole; }

  /// The pieces with these ids, of which there are 1 to kLaneCount.
  PieceBlock block(std::span<const uint32_t> ids) const {
    assert(!ids.empty() && ids.size() <= kLaneCount);
    PieceBlock pieces;
    for (size_t lane = 0; lane < kLaneCount; ++lane) pieces[lane] = piece(ids[std::min(lane, ids.size() - 1)]);
    return pieces;
  }

  /// Records `BlockMotion::key_angles`, which `split` goes by.
  void set_key_angles(std::span<const uint32_t> ids, const Lanes& radians) {
    for (size_t lane = 0; lane < ids.size(); ++lane) nodes_[ids[lane]].key_angle = radians[lane];
  }

  /// Appends the ids of the parts of a piece that has been halved `depth` times.
  void split(uint32_t id, uint32_t depth, std::vector<uint32_t>& parts) {
    const Piece whole = piece(id);
    assert(whole.start < whole.end);
    // For a key angle a, the pad is about (a / 2^depth)^2 / 8, and the gap between slerp and nlerp a^3 / 200 at any
    // depth. Before that gap becomes the larger of the two, each pace gets pieces of its own.
    const bool gap_matters = std::ldexp(nodes_[id].key_angle, 2 * static_cast<int>(depth)) > 2;
    const bool forks = whole.pace == Pace::kEither && gap_matters;
    if (nodes_[id].first_part == kNone) {
      nodes_[id].first_part = static_cast<uint32_t>(nodes_.size());
      if (forks) {
        add_halves(id, Pace::kSlerp);
        add_halves(id, Pace::kNlerp);
      } else {
        add_halves(id, whole.pace);
      }
    }
    const uint32_t part_count = forks ? 4 : 2;
    assert(nodes_[id].first_part + part_count <= nodes_.size());
    for (uint32_t part = 0; part < part_count; ++part) parts.push_back(nodes_[id].first_part + part);
  }

 private:
  struct Node {
    Piece piece;
    double key_angle = 0;
    uint32_t first_part = kNone;
    uint32_t whole = kNone;
  };

  void add_halves(uint32_t id, Pace pace) {
    const Piece whole = piece(id);
    const double middle = (whole.start + whole.end) / 2;
    nodes_.push_back({.piece = {whole.start, middle, pace}, .whole = id});
    nodes_.push_back({.piece = {middle, whole.end, pace}, .whole = id});
  }

  std::vector<Node> nodes_;
  size_t root_count_;
};

/// Calls `visit` with the pieces, a tree's worth at a time. Returns false if time ran out before the last.
template <typename Visit>
[[nodiscard]] bool for_each_tree(const CookInputs& inputs, std::span<const Piece> pieces, Visit visit) {
  for (size_t first = 0; first < pieces.size(); first += kPiecesPerTree) {
    if (first > 0 && is_late(inputs)) return false;
    visit(pieces.subspan(first, std::min(kPiecesPerTree, pieces.size() - first)));
  }
  return true;
}

/// Level by level, `search.estimate(ids)` bounds the pieces. Then `search.is_tight(i)` says whether the i-th of them is
/// within the tolerance, and `search.keep(i)` takes its bound into the result. Every instant ends in a piece that is
/// kept, and a bound holds whether or not it is tight, so it is safe to stop at any level.
template <typename Search>
void refine(const CookInputs& inputs, uint32_t max_depth, PieceTree& tree, Search& search,
            size_t most_pieces = kMostPieces) {
  std::vector<uint32_t> level(tree.root_count());
  std::vector<uint32_t> next;
  std::iota(level.begin(), level.end(), 0);
  for (uint32_t depth = 0; !level.empty(); ++depth) {
    search.estimate(level);
    const bool is_last_level = depth >= max_depth || level.size() > most_pieces || is_late(inputs);
    next.clear();
    for (size_t i = 0; i < level.size(); ++i) {
      const bool is_instant = tree.piece(level[i]).start == tree.piece(level[i]).end;
      if (is_last_level || is_instant || search.is_tight(i)) {
        search.keep(i);
      } else {
        tree.split(level[i], depth, next);
      }
    }
    level.swap(next);
  }
}

}  // namespace cooker
