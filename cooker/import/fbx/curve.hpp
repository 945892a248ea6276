// One animated number.
#pragma once

#include <array>
#include <vector>

#include "import/fbx/document.hpp"
#include "import/fbx/fit.hpp"

namespace cooker::fbx {

/// In seconds from the start of a take. It is an instant if both are equal; otherwise it leaves out its ends, so that
/// a jump at either does not belong to it.
struct Span {
  double begin = 0;
  double end = 0;
};

/// The curve from one key to the next: a Bézier curve in time and value.
struct Segment {
  enum class Shape : uint8_t { kLine, kCubic, kWeighted };
  Span span;
  Shape shape = Shape::kLine;
  double key = 0;                   ///< The value at the instant `span.begin`. A step may leave it at once.
  std::array<double, 4> values{};   ///< Control values. A line uses the first and the last.
  std::array<double, 2> weights{};  ///< kWeighted: the share of the span that each handle covers, in [0, 1].
};

/// Holds its first value before its segments, and `last` after them.
struct Curve {
  std::vector<Segment> segments;  ///< In order, without gaps. None, if the curve is constant.
  double last = 0;
  bool jumps = false;
  bool estimated = false;  ///< Some key has an automatic tangent with a bias of over 500%.
};

/// The part of the file's time that a take plays.
struct Window {
  int64_t first_tick = 0;
  double ticks_per_second = 1;
  double duration = 0;  ///< Seconds.

  double seconds(int64_t tick) const;
};

/// Reads an AnimationCurve, with its extrapolation written out over the window. One without keys is `otherwise`.
Curve read_curve(const Document& document, const Object& source, const Window& window, double otherwise,
                 Budget& budget);

/// The curve over a span that has no key inside it.
Fit curve_over(const Curve& curve, Span span);

}  // namespace cooker::fbx
