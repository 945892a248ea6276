#pragma once

#include <cmath>
#include <cstdint>

#include <glm/gtc/quaternion.hpp>

namespace cooker {

/// The n-th of a sequence that spreads evenly from 0 to 1, and is in step with no period: multiples of the golden
/// ratio.
inline double golden_fraction(size_t n) { return std::fmod(0.6180339887 * static_cast<double>(n), 1.0); }

/// Random numbers that depend on the seed alone (SplitMix64). It is cheap to make and to copy.
class Dice {
 public:
  explicit Dice(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
  }

  double between(double low, double high) { return low + (high - low) * 0x1p-53 * static_cast<double>(next() >> 11); }
  size_t below(size_t count) { return static_cast<size_t>(next() % count); }
  bool one_in(size_t count) { return below(count) == 0; }
  glm::dvec3 vector(double limit) { return {between(-limit, limit), between(-limit, limit), between(-limit, limit)}; }
  glm::dvec3 direction() { return glm::normalize(vector(1)); }

  /// Often by all of `most` radians, since bounds are tightest at their limits.
  glm::dquat rotation(double most) {
    const double angle = one_in(2) ? most : between(0, most);
    return glm::angleAxis(angle, direction());
  }

 private:
  uint64_t state_;
};

}  // namespace cooker
