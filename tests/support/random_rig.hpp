#pragma once

#include <random>

#include "scene/scene.hpp"

namespace cooker {

/// Numbers that depend on the seed alone, unlike those of the standard distributions.
class Random {
 public:
  explicit Random(uint32_t seed) : engine_(seed) {}

  double between(double low, double high) { return low + (high - low) * 0x1p-32 * static_cast<double>(engine_()); }
  uint32_t below(size_t count) { return static_cast<uint32_t>(engine_() % count); }
  bool one_in(uint32_t count) { return below(count) == 0; }
  glm::dvec3 vector(double limit) { return {between(-limit, limit), between(-limit, limit), between(-limit, limit)}; }
  glm::dvec3 direction() { return glm::normalize(vector(1)); }
  glm::dquat rotation(double most_degrees = 180);

 private:
  std::mt19937 engine_;
};

/// A small rig with a random choice of all that the guarantee covers: every interpolation, opposite-sign quaternions,
/// steps of up to 180 degrees, channels with their own key times, single keys, non-uniform, negative and zero scale,
/// animated nodes between joints, morph weights outside [0, 1], 8 influences, and tiny or far-off models.
Scene random_rig(uint32_t seed);

/// How many seeds a property test tries: `quick`, times BOUNDSMITH_EFFORT if that is set.
uint32_t seed_count(uint32_t quick);

}  // namespace cooker
