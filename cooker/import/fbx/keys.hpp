// The keys of an AnimationCurve, with the tangents that the file gives only as a rule worked out.
#pragma once

#include <vector>

#include "import/fbx/curve.hpp"

namespace cooker::fbx {

struct Tangent {
  double slope = 0;         ///< Per second.
  double weight = 1.0 / 3;  ///< The share of the time to the neighbouring key that the handle covers.
};

struct Key {
  enum class Mode : uint8_t { kHold, kHoldNext, kLinear, kCubic };
  double time = 0;  ///< Seconds from the start of the window. Never less than the key before.
  double value = 0;
  Mode mode = Mode::kLinear;  ///< On the way to the next key.
  Tangent in;
  Tangent out;
  bool estimated = false;  ///< Its slopes come from a rule that is known only from examples.
};

std::vector<Key> read_keys(const Document& document, const Object& curve, const Window& window, Budget& budget);

}  // namespace cooker::fbx
