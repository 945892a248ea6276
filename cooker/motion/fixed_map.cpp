// The part of bounded_affine.hpp that does not depend on time, and so has no lanes.
#include <algorithm>
#include <cmath>

#include "geometry/rounding.hpp"
#include "motion/bounded_affine.hpp"

namespace cooker {
namespace {

double largest_row_sum(const glm::dmat3& m) {
  const glm::dvec3 sums = glm::abs(m[0]) + glm::abs(m[1]) + glm::abs(m[2]);
  return std::max({sums.x, sums.y, sums.z});
}

}  // namespace

// The singular values of L are the roots of the eigenvalues of L^T L, and of L L^T. By Gershgorin's theorem no
// eigenvalue exceeds the largest sum of a row's absolute values.
double largest_stretch(const glm::dmat3& linear) {
  const glm::dmat3 transposed = glm::transpose(linear);
  return std::sqrt(std::min(largest_row_sum(transposed * linear), largest_row_sum(linear * transposed)));
}

glm::dmat4x3 affine_inverse(const glm::dmat4x3& matrix) {
  const glm::dmat3 linear = glm::inverse(glm::dmat3(matrix));
  return {linear[0], linear[1], linear[2], -(linear * matrix[3])};
}

FixedMap fixed_map(const glm::dmat4x3& matrix) {
  const double stretch = largest_stretch(glm::dmat3(matrix));
  // Any pivot is sound. That of a nearly singular matrix would be far away, and make the bounds loose.
  const bool has_pivot = std::abs(glm::determinant(glm::dmat3(matrix))) > 1e-3 * stretch * stretch * stretch;
  return {.matrix = matrix,
          .pivot_from_image = has_pivot ? affine_inverse(matrix) : glm::dmat4x3(0),
          .stretch = stretch,
          .rounding = 0,
          .node_origin = glm::dvec3(0)};
}

// Rounding in an inverse by cofactors grows with the square of the condition number.
FixedMap fixed_inverse(const glm::dmat4x3& matrix) {
  FixedMap map = fixed_map(affine_inverse(matrix));
  const double condition = map.stretch * largest_stretch(glm::dmat3(matrix));
  map.rounding = kRounding * condition * condition * map.stretch;
  map.node_origin = matrix[3];
  return map;
}

}  // namespace cooker
