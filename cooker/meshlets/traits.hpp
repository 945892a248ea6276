// What clustering knows of a primitive's vertices and triangles. All of it is estimated, in typical space.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "meshlets/typical_space.hpp"

namespace cooker {

/// How the sampled blends move something, randomly projected onto this many numbers. That keeps distances, roughly.
inline constexpr size_t kMotionNumbers = 5;

/// A vertex's typical position, and then how it moves. Two vertices are as far apart as they usually are in a blend.
using Place = std::array<float, 3 + kMotionNumbers>;

/// How a frame turns in the sampled blends. Distances between these are radians.
using FrameTurn = std::array<float, kMotionNumbers>;

struct TriangleTraits {
  glm::vec3 normal{0};  ///< Zero for a triangle without area, which fits any cone.
  FrameTurn turn{};     ///< Of its own joints' frame.
  float wobble = 0;     ///< The radians by which it usually leaves that frame, as where weights change.
};

struct Traits {
  std::vector<Place> places;              ///< Per vertex that was asked for.
  std::vector<TriangleTraits> triangles;  ///< Per triangle.
};

class TraitFinder {
 public:
  TraitFinder(const TypicalSpace& space, const Primitive& primitive);

  /// `corners` are indices into `vertices`, which are the primitive's own.
  Traits of(std::span<const uint32_t> vertices, std::span<const std::array<uint32_t, 3>> corners) const;

  glm::vec3 typical_position(uint32_t vertex) const;

 private:
  using Projection = std::array<glm::dvec4, kMotionNumbers>;

  template <typename Visit>
  void for_each_influence(uint32_t vertex, Visit visit) const;

  const TypicalSpace& space_;
  const Primitive& primitive_;
  uint32_t only_joint_;                  // kNone if several are used.
  std::vector<Projection> projections_;  // Per joint: its movement, as a map from typical space.
};

}  // namespace cooker
