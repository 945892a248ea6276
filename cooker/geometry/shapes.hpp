#pragma once

#include <cmath>
#include <span>

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

namespace cooker {

// Shapes as the file holds them: in floats, rounded outward.
struct CookedBox {
  glm::vec3 min{0};
  glm::vec3 max{0};
};

struct CookedSphere {
  glm::vec3 center{0};
  float radius = 0;
};

/// A box in double precision. The default is empty.
struct WideBox {
  glm::dvec3 min{HUGE_VAL};
  glm::dvec3 max{-HUGE_VAL};
};

inline const WideBox kEverywhere = {glm::dvec3(-HUGE_VAL), glm::dvec3(HUGE_VAL)};

inline bool is_finite(const WideBox& box) { return std::isfinite(glm::dot(box.max - box.min, glm::dvec3(1))); }
inline WideBox merge(const WideBox& a, const WideBox& b) { return {glm::min(a.min, b.min), glm::max(a.max, b.max)}; }
inline WideBox grow(const WideBox& box, double by) { return {box.min - by, box.max + by}; }

/// The box plus every multiple of `offset` from `low` to `high`: what a morph target can do to it.
inline WideBox add_multiples(const WideBox& box, const glm::dvec3& offset, double low, double high) {
  return {box.min + glm::min(offset * low, offset * high), box.max + glm::max(offset * low, offset * high)};
}

/// The largest distance from `from` to any point of the box.
inline double farthest_corner(const WideBox& box, const glm::dvec3& from) {
  return glm::length(glm::max(glm::abs(box.min - from), glm::abs(box.max - from)));
}

/// A sphere around all of the boxes, within a few percent of the smallest. Its radius is above zero.
CookedSphere enclosing_sphere(std::span<const WideBox> boxes);

}  // namespace cooker
