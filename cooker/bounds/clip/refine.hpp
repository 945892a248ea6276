// Branch and bound over time: a piece is halved only while its bound is beyond the tolerance.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "bounds/cook_inputs.hpp"
#include "motion/curves.hpp"

namespace cooker {

inline constexpr uint32_t kDeepestHalving = 24;

/// Long clips are refined this many pieces at a time, so that memory does not grow with their length.
inline constexpr size_t kPiecesPerTree = 128;

/// Pieces and the halves that they have been cut into. Meshlets that share a tree share what is computed per piece.
class PieceTree {
 public:
  explicit PieceTree(std::span<const Piece> roots) : root_count_(roots.size()) {
    for (const Piece& piece : roots) nodes_.push_back({piece});
  }

  size_t size() const { return nodes_.size(); }
  size_t root_count() const { return root_count_; }
  const Piece& piece(uint32_t id) const { return nodes_[id].piece; }

  /// Halving quarters a piece's pad but not the gap between slerp and nlerp. Once that gap would be the larger of the
  /// two, each pace gets pieces of its own.
  void set_key_angle(uint32_t id, double radians) { nodes_[id].key_angle = radians; }

  /// Appends the ids of the parts of a piece that has been halved `depth` times.
  void split(uint32_t id, uint32_t depth, std::vector<uint32_t>& parts) {
    const Piece whole = piece(id);
    const bool forks = whole.pace == Pace::kEither && std::ldexp(nodes_[id].key_angle, 2 * static_cast<int>(depth)) > 2;
    if (nodes_[id].first_part == kNone) {
      nodes_[id].first_part = static_cast<uint32_t>(nodes_.size());
      const double middle = (whole.start + whole.end) / 2;
      for (const Pace pace : {forks ? Pace::kSlerp : whole.pace, Pace::kNlerp}) {
        nodes_.insert(nodes_.end(), {{{whole.start, middle, pace}}, {{middle, whole.end, pace}}});
        if (!forks) break;
      }
    }
    for (uint32_t part = 0; part < (forks ? 4U : 2U); ++part) parts.push_back(nodes_[id].first_part + part);
  }

 private:
  struct Node {
    Piece piece;
    double key_angle = 0;
    uint32_t first_part = kNone;
  };
  std::vector<Node> nodes_;
  size_t root_count_;
};

/// Calls `visit` with the pieces, a tree's worth at a time.
template <typename Visit>
void for_each_tree(std::span<const Piece> pieces, Visit visit) {
  for (size_t first = 0; first < pieces.size(); first += kPiecesPerTree)
    visit(pieces.subspan(first, std::min(kPiecesPerTree, pieces.size() - first)));
}

/// Level by level, `search.estimate(ids)` bounds the pieces. Then `search.is_tight(i)` says whether the i-th of them is
/// within the tolerance, and `search.keep(i)` takes its bound into the result. Every instant ends in a piece that is
/// kept.
template <typename Search>
void refine(const CookInputs& inputs, uint32_t max_depth, PieceTree& tree, Search& search) {
  constexpr size_t kMostPieces = 4096;  // Only a bound that does not converge, as at a singularity, gets this far.
  std::vector<uint32_t> level(tree.root_count()), next;
  std::iota(level.begin(), level.end(), 0);
  for (uint32_t depth = 0; !level.empty(); ++depth, level.swap(next)) {
    search.estimate(level);
    const bool last = depth >= max_depth || level.size() > kMostPieces ||
                      (inputs.deadline && std::chrono::steady_clock::now() >= *inputs.deadline);
    next.clear();
    for (size_t i = 0; i < level.size(); ++i) {
      if (last || search.is_tight(i) || tree.piece(level[i]).start == tree.piece(level[i]).end) {
        search.keep(i);
      } else {
        tree.split(level[i], depth, next);
      }
    }
  }
}

}  // namespace cooker
