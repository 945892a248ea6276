// Turns what a take plays into a glTF channel, with a proved bound on the difference.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "import/fbx/player.hpp"
#include "scene/scene.hpp"

namespace cooker::fbx {

/// What resampling aims for: radians of a rotation, a share of a scale, or a morph weight.
inline constexpr double kResamplingTolerance = 1e-4;

/// The value of one property of a node: 3 numbers, a quaternion's x, y, z and w, or one weight per morph target.
struct Signal {
  std::string place;  ///< For messages.
  Property property = Property::kTranslation;
  std::function<std::vector<Fit>(Player&)> play;
  double tolerance = kResamplingTolerance;  ///< For a translation, a distance. It may be zero.
  bool may_take_long_steps = true;          ///< Whether a steady turn may have keys a right angle apart.
};

bool is_animated(const Signal& signal, const Take& take);

/// The spans from each key of the signal's curves to the next, over the whole take. None, if the take has no length.
std::vector<Span> spans_between_keys(const Signal& signal, const Take& take, Budget& budget);

/// The channel has a key wherever the signal's curves have one, and more only where a spline through those would miss
/// the tolerance. They go on one of `clip_times` if that will do, and join it: the cook cuts time at every key of a
/// clip.
///
/// `Channel::error` leaves out the rounding of times and values to single precision. Whatever happens within one step
/// of a single-precision time is a jump.
Channel resample(const Signal& signal, const Take& take, std::set<double>& clip_times, Budget& budget);

}  // namespace cooker::fbx
