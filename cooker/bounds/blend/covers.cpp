// Translations and scales are blended linearly, so their blends are in the convex hull of the values, and a linear
// function of them is largest at a corner of any polytope around that hull.
#include "bounds/blend/covers.hpp"

#include <algorithm>
#include <cmath>

#include "bounds/blend/polytope.hpp"
#include "geometry/shapes.hpp"
#include "motion/bounded_affine.hpp"

namespace cooker {
namespace {

// Values that differ by less than this share of their size, as the keys of a still channel do, get one sample.
constexpr double kStillShare = 1e-5;
// The share of its size that every slack gains. It covers all rounding in making and in using the cover.
constexpr double kCoverRounding = 1e-9;

// Gonzalez's order: from the middle, each next sample is the point that is farthest from all before it. The slack is
// the distance from a point left out to a sample.
TranslationCover farthest_first(std::span<const glm::dvec3> points) {
  glm::dvec3 next(0);
  for (const glm::dvec3& point : points) next += point / static_cast<double>(points.size());
  TranslationCover cover;
  std::vector<double> gaps(points.size(), HUGE_VAL);  // Squared.
  do {
    cover.samples.push_back(next);
    size_t farthest = 0;
    for (size_t i = 0; i < points.size(); ++i) {
      gaps[i] = std::min(gaps[i], glm::dot(points[i] - next, points[i] - next));
      if (gaps[i] > gaps[farthest]) farthest = i;
    }
    cover.slacks.push_back(std::sqrt(gaps[farthest]));
    next = points[farthest];
  } while (cover.slacks.back() > 1e-4 * cover.slacks.front());
  return cover;
}

WideBox box_of(std::span<const glm::dvec3> points) {
  WideBox box;
  for (const glm::dvec3& point : points) box = merge(box, {point, point});
  return box;
}

// The polytope's axes are the parent's own, since the sides of the final box usually face along them.
TranslationCover cover_hull(std::span<const glm::dvec3> values, const WideBox& box, double size, double error) {
  const glm::dvec3 middle = (box.min + box.max) / 2.0;
  const double radius = glm::distance(box.min, box.max) / 2;
  TranslationCover cover = {{middle}, {radius}};
  if (radius > kStillShare * glm::length(middle)) {
    std::vector<glm::dvec3> corners;
    for (const std::vector<glm::dvec3>& face : polytope_around(values, glm::dmat3(1)))
      corners.insert(corners.end(), face.begin(), face.end());
    cover = farthest_first(corners);
  }
  cover.size = (size + error) * (1 + kCoverRounding);
  for (double& slack : cover.slacks) slack += error + kCoverRounding * cover.size;
  return cover;
}

}  // namespace

TranslationCover cover_translations(std::span<const glm::dvec3> values, double error) {
  double square = 0;
  for (const glm::dvec3& value : values) square = std::max(square, glm::dot(value, value));
  return cover_hull(values, box_of(values), std::sqrt(square), error);
}

// The norm of a diagonal matrix is its largest entry, which is at most the length of the diagonal.
ScaleCover cover_scales(std::span<const glm::dvec3> values, double error) {
  const WideBox box = box_of(values);
  const glm::dvec3 largest = glm::max(box.max, -box.min);
  const TranslationCover diagonals = cover_hull(values, box, std::max({largest.x, largest.y, largest.z}), error);
  ScaleCover cover{.slacks = diagonals.slacks, .size = diagonals.size};
  for (const glm::dvec3& d : diagonals.samples) cover.samples.emplace_back(d.x, 0, 0, 0, d.y, 0, 0, 0, d.z);
  return cover;
}

ScaleCover cover_map(const glm::dmat3& map) {
  const double size = largest_stretch(map);
  return {{map}, {kCoverRounding * size}, size * (1 + kCoverRounding)};
}

}  // namespace cooker
