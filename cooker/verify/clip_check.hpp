// Plays one clip, with no blending, against its rows.
#pragma once

#include <optional>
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

/// Some poses that one clip's rows hold for.
struct Take {
  const Clip* clip;  ///< What is played. The rest pose has no channels.
  std::vector<Moment> moments;
  std::optional<float> row_time;  ///< The time by which every moment's slice is found. Unset: the moment's own.
  const char* remark = "";        ///< For messages.
};

/// Checks the takes against the rows of clip `clip`, or for kNone against the row of all clips. A clip box must have
/// `room` to spare. Adds to `ratios` unless that is null.
void check_clip(const Subject& subject, uint32_t clip, std::span<const Take> takes, double room, Escapes& escapes,
                Ratios* ratios, StageProgress& progress);

}  // namespace cooker
