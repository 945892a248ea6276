// A loop's seam is cooked as one more clip, whose rows are then folded into those of the loop.
#pragma once

#include <span>
#include <vector>

#include "cook/cooked.hpp"

namespace cooker {

/// A clip that was added after the scene's own.
struct Seam {
  uint32_t loop;        ///< The clip that it belongs to.
  bool in_every_slice;  ///< Otherwise it is played only after the loop's last key, and before its first.
};

/// Appends the seams of these clips to the scene's clips.
std::vector<Seam> add_seams(Scene& scene, std::span<const uint32_t> loops);

/// Widens each loop's rows to hold its seams, and removes the seams' own clips and rows.
void fold_seams(std::span<const Seam> seams, Cooked& cooked);

}  // namespace cooker
