// Ear clipping, in the plane that a polygon is nearest to.
#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include "import/fbx/geometry.hpp"

namespace cooker::fbx {
namespace {

// Twice the triangle's area; negative if it runs clockwise.
double signed_area(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

// The polygon seen along the axis nearest to its normal, from the side where it runs anticlockwise.
std::vector<glm::dvec2> flattened(const Geometry& geometry, uint32_t start, uint32_t count) {
  const auto point = [&](uint32_t i) { return glm::dvec3(geometry.points[geometry.corners[start + i]]); };
  glm::dvec3 normal(0);
  for (uint32_t i = 2; i < count; ++i) normal += glm::cross(point(i - 1) - point(0), point(i) - point(0));
  int axis = 0;
  for (const int other : {1, 2}) {
    if (std::abs(normal[other]) > std::abs(normal[axis])) axis = other;
  }
  std::vector<glm::dvec2> flat(count);
  for (uint32_t i = 0; i < count; ++i)
    flat[i] = {point(i)[(axis + 1) % 3], point(i)[(axis + 2) % 3] * (normal[axis] < 0 ? -1 : 1)};
  return flat;
}

class EarClipper {
 public:
  explicit EarClipper(std::vector<glm::dvec2> points)
      : points_(std::move(points)), previous_(points_.size()), next_(points_.size()) {
    const auto count = static_cast<uint32_t>(points_.size());
    for (uint32_t i = 0; i < count; ++i) {
      previous_[i] = (i + count - 1) % count;
      next_[i] = (i + 1) % count;
    }
    for (uint32_t i = 0; i < count; ++i) {
      if (!is_convex(i)) dents_.push_back(i);
    }
  }

  // A convex polygon comes out as a fan around its first corner.
  void clip(uint32_t start, std::vector<uint32_t>& triangles, Budget& budget) {
    size_t misses = 0;
    uint32_t corner = 1;
    for (size_t left = points_.size(); left >= 3;) {
      budget.spend("polygons", 1 + dents_.size() / 8);
      // A polygon that crosses itself may have no ear. Then a convex corner will do, and failing that, any.
      const bool cut = left == 3 || misses >= 2 * left || (is_convex(corner) && (misses >= left || is_empty(corner)));
      const uint32_t before = previous_[corner], after = next_[corner];
      if (cut) {
        triangles.insert(triangles.end(), {start + before, start + corner, start + after});
        next_[before] = after;
        previous_[after] = before;
        std::erase_if(dents_, [&](uint32_t i) { return i == corner || ((i == before || i == after) && is_convex(i)); });
        --left;
      }
      misses = cut ? 0 : misses + 1;
      corner = after;
    }
  }

 private:
  bool is_convex(uint32_t i) const { return signed_area(points_[previous_[i]], points_[i], points_[next_[i]]) > 0; }

  // If any corner lies in the triangle, then one that is not convex does.
  bool is_empty(uint32_t i) const {
    const glm::dvec2 &a = points_[previous_[i]], &b = points_[i], &c = points_[next_[i]];
    return std::none_of(dents_.begin(), dents_.end(), [&](uint32_t dent) {
      const glm::dvec2& p = points_[dent];
      return p != a && p != b && p != c && signed_area(a, b, p) >= 0 && signed_area(b, c, p) >= 0 &&
             signed_area(c, a, p) >= 0;
    });
  }

  std::vector<glm::dvec2> points_;
  std::vector<uint32_t> previous_, next_;  // Of the corners that are left.
  std::vector<uint32_t> dents_;            // Those of them that are not convex.
};

}  // namespace

void triangulate(const Geometry& geometry, size_t face, std::vector<uint32_t>& triangles, Budget& budget) {
  const uint32_t start = geometry.face_starts[face], count = geometry.face_starts[face + 1] - start;
  if (count == 3) {
    triangles.insert(triangles.end(), {start, start + 1, start + 2});
  } else {
    EarClipper(flattened(geometry, start, count)).clip(start, triangles, budget);
  }
}

}  // namespace cooker::fbx
