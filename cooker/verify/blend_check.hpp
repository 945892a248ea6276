// Mixes clips node by node, in trees of blends, against the blend boxes.
#pragma once

#include <vector>

#include "bounds/options.hpp"
#include "scene/progress.hpp"
#include "verify/escapes.hpp"
#include "verify/posed.hpp"

namespace cooker {

/// One blend row, and how hard to try it.
struct BlendTrial {
  std::string name;  ///< For messages.
  boundsmith::Row row;
  std::vector<uint32_t> clips;   ///< With kNone for the rest pose.
  size_t mixed_poses = 0;        ///< Random ones, of all instances.
  size_t climbed_instances = 0;  ///< How many instances are pushed towards each side of their box.
  int tries = 0;                 ///< Blends of each node in each round of a climb.

  /// In the unit of `progress`.
  size_t steps() const { return mixed_poses + 6 * climbed_instances; }
};

/// How often one climb skins its instance.
inline constexpr int kClimbRounds = 8;

/// A blend box must have `room` to spare. For each instance that was climbed, adds its box's diagonal over the diagonal
/// that was reached to `ratios`.
void check_blend(const Subject& subject, const BlendTrial& trial, const CookOptions& cooked_with, double room,
                 Escapes& escapes, std::vector<double>& ratios, StageProgress& progress);

}  // namespace cooker
