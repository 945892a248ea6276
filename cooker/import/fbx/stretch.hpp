// The last step of resampling: from cubics over spans of time to a channel's keys.
#pragma once

#include <functional>
#include <vector>

#include "import/fbx/curve.hpp"
#include "scene/scene.hpp"

namespace cooker::fbx {

/// A signal over one span.
struct Stretch {
  Span span;
  std::vector<Fit> values;
};

/// The shortest time that keys near `time` are kept apart by: the step between floats there, and 2 ns near zero.
double time_step(double time);

/// Makes keys of stretches that follow each other without gaps. `instant` gives the value at the end of the last, and,
/// if `jumps`, at the start of each. Values that differ by no more than `rounding` are taken as equal.
Channel to_channel(Property property, Interpolation interpolation, const std::vector<Stretch>& stretches, bool jumps,
                   const std::function<std::vector<Fit>(double)>& instant, double rounding);

}  // namespace cooker::fbx
