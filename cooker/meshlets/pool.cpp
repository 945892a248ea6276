#include "meshlets/pool.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "meshlets/kernels.hpp"

namespace cooker {
namespace {

constexpr uint16_t kNotPooled = UINT16_MAX;

}  // namespace

Pool::Pool(const District& district)
    : district_(district), numbers_(district.vertices.size(), kNotPooled), no_mask_(kPoolSize) {}

void Pool::fill(const Draft& first, const Draft& second) {
  number(first, second);
  transpose();
  const size_t length = wobbles_.size();
  valences_.assign(vertices_.size(), 0);
  fans_.assign(vertices_.size() * length, 0);
  // A store of a byte may alias anything, so what the loop needs is read before it.
  const std::span<const std::array<uint16_t, 3>> corners = corners_;
  const std::span<uint16_t> valences = valences_;
  const std::span<int8_t> fans = fans_;
  for (size_t t = 0; t < corners.size(); ++t) {
    for (const uint16_t vertex : corners[t]) {
      ++valences[vertex];
      fans[vertex * length + t] = -1;
    }
  }
}

void Pool::number(const Draft& first, const Draft& second) {
  triangles_ = first.triangles;
  triangles_.insert(triangles_.end(), second.triangles.begin(), second.triangles.end());
  assert(triangles_.size() <= kPoolSize);
  vertices_ = first.vertices;
  for (size_t v = 0; v < vertices_.size(); ++v) numbers_[vertices_[v]] = static_cast<uint16_t>(v);
  for (const uint32_t vertex : second.vertices) {
    if (numbers_[vertex] != kNotPooled) continue;
    numbers_[vertex] = static_cast<uint16_t>(vertices_.size());
    vertices_.push_back(vertex);
  }
  corners_.resize(triangles_.size());
  for (size_t t = 0; t < triangles_.size(); ++t) {
    const auto [a, b, c] = district_.corners[triangles_[t]];
    corners_[t] = {numbers_[a], numbers_[b], numbers_[c]};
  }
  for (const uint32_t vertex : vertices_) numbers_[vertex] = kNotPooled;
}

// The padding keeps whatever finite numbers it had, which no result depends on.
void Pool::transpose() {
  const size_t vertex_length = padded_length(vertices_.size());
  const size_t length = padded_length(triangles_.size());
  places_.resize(Place().size() * vertex_length);
  normals_.resize(3 * length);
  turns_.resize(kMotionNumbers * length);
  wobbles_.resize(length);
  squares_.resize(vertex_length);
  strays_.resize(length);
  angles_.resize(length);
  best_angles_.resize(length);
  for (size_t v = 0; v < vertices_.size(); ++v) {
    const Place& place = district_.traits.places[vertices_[v]];
    for (size_t k = 0; k < place.size(); ++k) places_[k * vertex_length + v] = place[k];
  }
  for (size_t t = 0; t < triangles_.size(); ++t) {
    const TriangleTraits& triangle = district_.traits.triangles[triangles_[t]];
    for (int k = 0; k < 3; ++k) normals_[k * length + t] = triangle.normal[k];
    for (size_t k = 0; k < kMotionNumbers; ++k) turns_[k * length + t] = triangle.turn[k];
    wobbles_[t] = triangle.wobble;
  }
}

Outline Pool::outline_at(size_t triangle) const {
  const TriangleTraits& traits = district_.traits.triangles[triangles_[triangle]];
  const Place& corner = district_.traits.places[vertices_[corners_[triangle][0]]];
  return {.center = corner, .axis = traits.normal, .turn = traits.turn};
}

void Pool::needs(const Outline& outline, std::vector<float>& radii, std::vector<float>& cones) {
  radii.resize(wobbles_.size());
  cones.resize(wobbles_.size());
  farthest_place(outline.center, places_.data(), no_mask_.data(), squares_);
  for (float& square : squares_) square = std::sqrt(square);
  for (size_t t = 0; t < corners_.size(); ++t) {
    const auto [a, b, c] = corners_[t];
    radii[t] = std::max({squares_[a], squares_[b], squares_[c]});
  }
  find_strays(outline.turn, turns_.data(), wobbles_.data(), no_mask_.data(), strays_);
  widest_angle(outline.axis, normals_.data(), strays_.data(), cones);
}

void Pool::make_draft(std::span<const uint16_t> triangles, Draft& draft) {
  draft.triangles.resize(triangles.size());
  triangle_mask_.assign(wobbles_.size(), kMaskedOut);
  for (size_t i = 0; i < triangles.size(); ++i) {
    draft.triangles[i] = triangles_[triangles[i]];
    triangle_mask_[triangles[i]] = 0;
  }
  list_vertices(triangles, draft);
  fit_sphere(draft);
  fit_cone(draft);
}

void Pool::list_vertices(std::span<const uint16_t> triangles, Draft& draft) {
  vertex_mask_.assign(squares_.size(), kMaskedOut);
  for (const uint16_t triangle : triangles) {
    for (const uint16_t vertex : corners_[triangle]) vertex_mask_[vertex] = 0;
  }
  // There is no branch here, since no predictor could learn it.
  draft.vertices.resize(vertices_.size());
  size_t count = 0;
  for (size_t v = 0; v < vertices_.size(); ++v) {
    draft.vertices[count] = vertices_[v];
    count += vertex_mask_[v] < 0 ? 0 : 1;
  }
  draft.vertices.resize(count);
}

// Both fits start from the mean and step towards what is farthest, by less each time.
void Pool::fit_sphere(Draft& draft) {
  Place center = sum_of_places(district_.traits.places, draft.vertices);
  for (float& number : center) number /= static_cast<float>(draft.vertices.size());
  float least = HUGE_VALF;
  for (const float step : {0.2F, 0.12F, 0.06F, 0.0F}) {
    const size_t farthest = farthest_place(center, places_.data(), vertex_mask_.data(), squares_);
    if (squares_[farthest] < least) {
      least = squares_[farthest];
      draft.outline.center = center;
    }
    const Place& place = district_.traits.places[vertices_[farthest]];
    for (size_t k = 0; k < center.size(); ++k) center[k] += step * (place[k] - center[k]);
  }
  draft.outline.radius = std::sqrt(least);
}

void Pool::fit_cone(Draft& draft) {
  constexpr float kHopeless = 2.2F;      // Radians.
  constexpr float kStrayInClips = 0.4F;  // The share of wobble and turn that one clip sees.
  Outline& outline = draft.outline;
  const TriangleTraits sum = sum_of_traits(district_.traits.triangles, draft.triangles);
  for (size_t k = 0; k < kMotionNumbers; ++k)
    outline.turn[k] = sum.turn[k] / static_cast<float>(draft.triangles.size());
  outline.bend = find_strays(outline.turn, turns_.data(), wobbles_.data(), triangle_mask_.data(), strays_);
  outline.axis = Outline().axis;
  outline.cone = outline.clip_cone = HUGE_VALF;
  glm::vec3 axis = sum.normal;
  if (!(glm::length(axis) > 1e-3F)) return;

  for (const float step : {0.15F, 0.1F, 0.07F, 0.04F, 0.0F}) {
    axis = glm::normalize(axis);
    const size_t widest = widest_angle(axis, normals_.data(), strays_.data(), angles_);
    if (angles_[widest] < outline.cone) {
      outline.cone = angles_[widest];
      outline.axis = axis;
      best_angles_.swap(angles_);
    }
    if (outline.cone > kHopeless) break;
    axis += step * (district_.traits.triangles[triangles_[widest]].normal - axis);
  }
  for (size_t t = 0; t < best_angles_.size(); ++t) best_angles_[t] -= (1 - kStrayInClips) * strays_[t];
  outline.clip_cone = best_angles_[position_of_largest(best_angles_)];
}

}  // namespace cooker
