#include "meshlets/worth.hpp"

#include <algorithm>
#include <cmath>

#include "meshlets/facing.hpp"
#include "meshlets/kernels.hpp"

namespace cooker {
namespace {

// Tuned on game characters of 7,000 to 14,000 triangles. What is culled changes slowly around each value.
constexpr float kLossPerRadius = 0.45F;   // The share of triangles that a close-up keeps, per half a character's size.
constexpr float kAnglePerRadius = 0.14F;  // What the same radius adds to a cone, from where all of a character is seen.
constexpr float kRadiusPerBend = 0.2F;
constexpr float kLossPerBend = 0.7F;  // Times its square. A meshlet that bends has a loose sphere and many terms.
constexpr float kAnglePerTurn = 0.8F;
constexpr float kWorthOfClips = 1.5F;  // Of what a clip's cone culls, against what the any-pose cone does.
constexpr float kStrayInClips = 0.3F;  // The share of wobble and turn that one clip sees.

constexpr float kMaskedOut = -1e30F;

void mask_all_but(std::span<const uint16_t> kept, size_t length, std::vector<float>& mask) {
  mask.assign(length, kMaskedOut);
  for (const uint16_t i : kept) mask[i] = 0;
}

}  // namespace

float worth_of(const Outline& outline, size_t triangles, float scale) {
  const float radius = scale * outline.radius * (1 + kRadiusPerBend * outline.bend);
  const float by_cone =
      cone_yield(outline.cone + kAnglePerRadius * radius) + kWorthOfClips * cone_yield(outline.clip_cone);
  return static_cast<float>(triangles) *
         (by_cone - kLossPerRadius * radius - kLossPerBend * outline.bend * outline.bend);
}

void TraitColumns::gather(const Traits& traits, std::span<const uint32_t> vertices,
                          std::span<const uint32_t> triangles) {
  traits_ = &traits;
  vertices_ = vertices;
  triangles_ = triangles;
  const size_t vertex_length = padded_length(vertices.size()), length = padded_length(triangles.size());
  places_.resize(Place().size() * vertex_length);
  normals_.resize(3 * length);
  turns_.resize(kMotionNumbers * length);
  wobbles_.resize(length);
  for (size_t v = 0; v < vertices.size(); ++v) {
    const Place& place = traits.places[vertices[v]];
    for (size_t k = 0; k < place.size(); ++k) places_[k * vertex_length + v] = place[k];
  }
  for (size_t t = 0; t < triangles.size(); ++t) {
    const TriangleTraits& triangle = traits.triangles[triangles[t]];
    for (int k = 0; k < 3; ++k) normals_[k * length + t] = triangle.normal[k];
    for (size_t k = 0; k < kMotionNumbers; ++k) turns_[k * length + t] = triangle.turn[k];
    wobbles_[t] = triangle.wobble;
  }
}

void TraitColumns::squared_distances(const Outline& outline, std::vector<float>& squares) {
  mask_.assign(padded_length(vertices_.size()), 0);
  squares.resize(mask_.size());
  squared_distances_from(outline.center, places_.data(), mask_, squares);
}

// Under the mask. Returns the largest turn.
float TraitColumns::find_strays(const FrameTurn& turn) {
  strays_.resize(mask_.size());
  squared_distances_from(turn, turns_.data(), mask_, strays_);
  const float largest = std::sqrt(strays_[position_of_largest(strays_)]);
  for (size_t t = 0; t < strays_.size(); ++t)
    strays_[t] = mask_[t] + wobbles_[t] + kAnglePerTurn * std::sqrt(std::abs(strays_[t]));
  return largest;
}

void TraitColumns::angles(const Outline& outline, std::vector<float>& angles) {
  mask_.assign(wobbles_.size(), 0);
  find_strays(outline.turn);
  angles.resize(mask_.size());
  angles_from(outline.axis, normals_.data(), strays_, angles);
}

// Both fits start from the mean and step towards what is farthest, by less each time.
void TraitColumns::fit_sphere(std::span<const uint16_t> vertices, Outline& outline) {
  Place center{};
  for (const uint16_t v : vertices) {
    const Place& place = traits_->places[vertices_[v]];
    for (size_t k = 0; k < center.size(); ++k) center[k] += place[k];
  }
  for (float& number : center) number /= static_cast<float>(vertices.size());
  mask_all_but(vertices, padded_length(vertices_.size()), mask_);
  values_.resize(mask_.size());
  float least = HUGE_VALF;
  for (const float step : {0.2F, 0.12F, 0.06F, 0.0F}) {
    squared_distances_from(center, places_.data(), mask_, values_);
    const size_t farthest = position_of_largest(values_);
    if (values_[farthest] < least) {
      least = values_[farthest];
      outline.center = center;
    }
    const Place& place = traits_->places[vertices_[farthest]];
    for (size_t k = 0; k < center.size(); ++k) center[k] += step * (place[k] - center[k]);
  }
  outline.radius = std::sqrt(least);
}

void TraitColumns::fit_cone(std::span<const uint16_t> triangles, Outline& outline) {
  constexpr float kHopeless = 2.2F;
  glm::vec3 axis(0);
  FrameTurn turns{};
  for (const uint16_t t : triangles) {
    const TriangleTraits& triangle = traits_->triangles[triangles_[t]];
    axis += triangle.normal;
    for (size_t k = 0; k < kMotionNumbers; ++k) turns[k] += triangle.turn[k];
  }
  for (size_t k = 0; k < kMotionNumbers; ++k) outline.turn[k] = turns[k] / static_cast<float>(triangles.size());
  mask_all_but(triangles, wobbles_.size(), mask_);
  outline.bend = find_strays(outline.turn);
  outline.cone = outline.clip_cone = HUGE_VALF;
  if (!(glm::length(axis) > 1e-3F)) return;

  values_.resize(mask_.size());
  best_angles_.resize(mask_.size());
  for (const float step : {0.15F, 0.1F, 0.07F, 0.04F, 0.0F}) {
    axis = glm::normalize(axis);
    angles_from(axis, normals_.data(), strays_, values_);
    const size_t widest = position_of_largest(values_);
    if (values_[widest] < outline.cone) {
      outline.cone = values_[widest];
      outline.axis = axis;
      best_angles_.swap(values_);
    }
    if (outline.cone > kHopeless) break;
    axis += step * (traits_->triangles[triangles_[widest]].normal - axis);
  }
  for (size_t t = 0; t < best_angles_.size(); ++t) best_angles_[t] -= (1 - kStrayInClips) * strays_[t];
  outline.clip_cone = best_angles_[position_of_largest(best_angles_)];
}

Outline TraitColumns::fit(std::span<const uint16_t> vertices, std::span<const uint16_t> triangles) {
  Outline outline;
  fit_sphere(vertices, outline);
  fit_cone(triangles, outline);
  return outline;
}

}  // namespace cooker
