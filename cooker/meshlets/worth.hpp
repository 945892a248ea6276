// Estimates how many of a meshlet's triangles get culled, by frustum and cone together, under blends.
#pragma once

#include <span>

#include "meshlets/traits.hpp"

namespace cooker {

/// The middle of some triangles and the way that they face, and how far they spread around both.
struct Outline {
  Place center{};
  glm::vec3 axis{0, 0, 1};
  FrameTurn turn{};
  float radius = 0;
  float bend = 0;       ///< The most that a triangle's frame usually turns against `turn`. Radians, like the cones.
  float cone = 0;       ///< In any pose, with how the triangles wobble and turn.
  float clip_cone = 0;  ///< During one clip, which sees less of that.
};

/// In triangles, plus a constant. `scale` is the primitive's size over that of the whole character.
float worth_of(const Outline& outline, size_t triangles, float scale);

/// A few hundred vertices and triangles as a structure of arrays. Results have an entry for each, and then padding.
class TraitColumns {
 public:
  /// The traits and the lists must stay as they are until the next call.
  void gather(const Traits& traits, std::span<const uint32_t> vertices, std::span<const uint32_t> triangles);

  /// Each vertex's squared distance from the outline's centre.
  void squared_distances(const Outline& outline, std::vector<float>& squares);

  /// The cone that each triangle needs around the outline's axis.
  void angles(const Outline& outline, std::vector<float>& angles);

  /// A nearly tightest outline around some of them, given by their places in the gathered lists.
  Outline fit(std::span<const uint16_t> vertices, std::span<const uint16_t> triangles);

 private:
  void fit_sphere(std::span<const uint16_t> vertices, Outline& outline);
  void fit_cone(std::span<const uint16_t> triangles, Outline& outline);
  float find_strays(const FrameTurn& turn);

  const Traits* traits_ = nullptr;
  std::span<const uint32_t> vertices_, triangles_;
  std::vector<float> places_, normals_, turns_, wobbles_;
  std::vector<float> mask_;    // Zero for what counts, and far below zero for the rest.
  std::vector<float> strays_;  // Per triangle, the angle that its wobble and its turn add.
  std::vector<float> values_, best_angles_;
};

}  // namespace cooker
