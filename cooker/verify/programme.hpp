// Chooses the poses that `verify` plays, within its budget.
#pragma once

#include <list>
#include <vector>

#include "verify/blend_check.hpp"
#include "verify/clip_check.hpp"
#include "verify/verify.hpp"

namespace cooker {

inline constexpr uint32_t kDefaultSamples = 4;

struct Programme {
  std::vector<uint32_t> clips;           ///< The first is kNone, the rest pose.
  std::vector<std::vector<Take>> takes;  ///< For each of those.
  std::list<Clip> made_clips;            ///< What takes play that the scene does not hold.
  uint64_t clip_poses = 0;               ///< In all takes.
  uint64_t left_out = 0;
  size_t random_poses = 0;
  std::vector<BlendTrial> blends;
};

Programme make_programme(const Subject& subject, const VerifyOptions& options);

}  // namespace cooker
