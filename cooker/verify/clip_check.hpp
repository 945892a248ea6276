// Plays one clip, exactly as it was authored, against its rows.
#pragma once

#include <span>
#include <vector>

#include "scene/progress.hpp"
#include "verify/escapes.hpp"
#include "verify/posed.hpp"

namespace cooker {

struct Moment {
  double time;
  RotationBlend blend;
};

/// Each key, the instant before it, and at least `samples` times in each key interval, by slerp and by nlerp.
std::vector<Moment> moments_of(const Clip& clip, uint32_t samples);

/// Each bound over the truth, as Verification describes them.
struct Ratios {
  std::vector<double> radius, cone_degrees, clip_box;
};

/// Checks clip `clip`, or the rest pose for kNone. Adds to `ratios` unless that is null.
void check_clip(const Subject& subject, uint32_t clip, std::span<const Moment> moments, Escapes& escapes,
                Ratios* ratios, StageProgress& progress);

}  // namespace cooker
