// Bounds what all blends of some rotations can do to a set of points.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <tuple>
#include <vector>

#include <glm/gtc/quaternion.hpp>

namespace cooker {

/// A set of rotations, by the triangles of its surface. rotations.cpp says why the surface is enough.
/// Without corners it is every rotation.
struct RotationSet {
  struct Triangle {
    std::array<uint32_t, 3> corners;  ///< For an arc, the last two are the same.
    std::array<double, 3> sags;       ///< Of the side from each corner to the next; see `sag`.
  };

  std::vector<glm::dquat> corners;
  std::vector<glm::dmat3> matrices;  ///< One for each corner.
  std::vector<Triangle> triangles;
  double slack = 0;  ///< Every rotation's matrix is within this of one in the set that the triangles enclose.

  glm::dmat3 middle{1};
  double spread = 0;  ///< Every rotation's matrix is within this of `middle`.
};

/// All that blends along the shorter arc can make, in any number of steps, of rotations that are within `error` radians
/// of these. The values are unit quaternions, each already on the side of the first.
RotationSet blended_rotations(std::span<const glm::dquat> values, double error);

/// Every rotation by up to `angle` radians, about any axis.
RotationSet turns_up_to(double angle);

/// How far the support of a set of radius 1 may rise between two rotations, above the mean of its values at the two.
inline double sag(const glm::dquat& a, const glm::dquat& b) { return 2 * (1 - glm::dot(a, b)); }

/// Finds an upper bound on h(R^T u) over a set's triangles, by branch and bound. `Support` gives an upper bound on h.
template <typename Support>
class RotationSearch {
 public:
  /// `ceiling` is |u| times the radius of the points. The result exceeds the truth, or `floor` if that is larger, by
  /// little more than `tolerance`.
  RotationSearch(Support support, const glm::dvec3& u, double floor, double ceiling, double tolerance)
      : support_(support),
        u_(u),
        ceiling_(ceiling),
        tolerance_(std::max(1e-4 * ceiling, tolerance)),
        found_(floor),
        bound_(floor) {}

  /// `values` is scratch space.
  double run(const RotationSet& set, std::vector<double>& values) {
    values.resize(set.corners.size());
    for (size_t i = 0; i < values.size(); ++i) {
      values[i] = support_(u_ * set.matrices[i]);
      found_ = std::max(found_, values[i]);
      if (found_ + tolerance_ >= ceiling_) return ceiling_;
    }
    for (const auto& [corners, sags] : set.triangles) {
      const auto [a, b, c] = corners;
      if (is_settled({values[a], values[b], values[c]}, sags)) continue;
      split({set.corners[a], values[a]}, {set.corners[b], values[b]}, {set.corners[c], values[c]}, sags);
    }
    return std::min(std::max(found_, bound_), ceiling_);
  }

 private:
  struct Corner {
    glm::dquat rotation;
    double value;
  };

  // The bound within a triangle is a quadratic Bezier triangle, so it is below the largest of its control values: the
  // corners' own, which `found_` has, and one on each side.
  bool is_settled(const std::array<double, 3>& values, const std::array<double, 3>& sags) {
    double bound =
        std::max({(values[0] + values[1]) / 2 + ceiling_ * sags[0], (values[1] + values[2]) / 2 + ceiling_ * sags[1],
                  (values[2] + values[0]) / 2 + ceiling_ * sags[2]});
    if (bound <= found_) return true;
    // Where the values are alike this is tighter: the sum of 2 l_i l_k is at most 2/3.
    const double highest = std::max({values[0], values[1], values[2]});
    bound = std::min({bound, highest + ceiling_ * std::max({sags[0], sags[1], sags[2]}) * (2.0 / 3), ceiling_});
    if (bound > found_ + tolerance_) return false;
    bound_ = std::max(bound_, bound);
    return true;
  }

  void visit(const Corner& a, const Corner& b, const Corner& c) {
    const std::array<double, 3> sags = {sag(a.rotation, b.rotation), sag(b.rotation, c.rotation),
                                        sag(c.rotation, a.rotation)};
    if (!is_settled({a.value, b.value, c.value}, sags)) split(a, b, c, sags);
  }

  // Halves the longest side.
  void split(const Corner& a, const Corner& b, const Corner& c, const std::array<double, 3>& sags) {
    const auto [from, to, apex] = sags[0] >= std::max(sags[1], sags[2]) ? std::tie(a, b, c)
                                  : sags[1] >= sags[2]                  ? std::tie(b, c, a)
                                                                        : std::tie(c, a, b);
    Corner middle{glm::normalize(from.rotation + to.rotation)};
    middle.value = support_(glm::conjugate(middle.rotation) * u_);
    found_ = std::max(found_, middle.value);
    const bool is_arc = b.rotation == c.rotation;
    const bool from_first = from.value > to.value;  // The likelier half raises `found_` sooner.
    for (const Corner* end : {from_first ? &from : &to, from_first ? &to : &from})
      visit(*end, middle, is_arc ? middle : apex);
  }

  Support support_;
  glm::dvec3 u_;
  double ceiling_, tolerance_;
  double found_;  // The largest value at any rotation that was tried.
  double bound_;  // The largest bound of any triangle that was settled.
};

}  // namespace cooker
