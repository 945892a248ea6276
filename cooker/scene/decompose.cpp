#include "scene/decompose.hpp"

#include <cmath>

namespace cooker {
namespace {

// Float matrices that were made from a rotation and a scale have columns this close to perpendicular.
constexpr double kLargestCosine = 1e-5;

// For perpendicular columns, any of which may be zero.
Transform split_columns(const glm::dmat3& columns, const glm::dvec3& translation) {
  Transform result{.translation = translation};
  int longest = 0;
  for (int k = 0; k < 3; ++k) {
    result.scale[k] = glm::length(columns[k]);
    if (result.scale[k] > result.scale[longest]) longest = k;
  }
  if (result.scale[longest] == 0) return result;
  const int next = (longest + 1) % 3, last = (longest + 2) % 3;
  glm::dmat3 axes;
  axes[longest] = columns[longest] / result.scale[longest];
  glm::dvec3 side = result.scale[next] >= result.scale[last] ? columns[next] : glm::cross(columns[last], axes[longest]);
  if (glm::length(side) <= 1e-12 * result.scale[longest]) {
    side = glm::cross(axes[longest], std::abs(axes[longest].x) < 0.5 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0));
  }
  axes[last] = glm::normalize(glm::cross(axes[longest], side));
  axes[next] = glm::cross(axes[last], axes[longest]);
  if (glm::dot(axes[next], columns[next]) < 0) result.scale[next] *= -1;
  if (glm::dot(axes[last], columns[last]) < 0) result.scale[last] *= -1;
  // A mirror goes to the X axis, where engines put it, by half a turn.
  for (const int k : {1, 2}) {
    if (result.scale[k] >= 0) continue;
    for (const int flipped : {0, k}) {
      result.scale[flipped] *= -1;
      axes[flipped] *= -1;
    }
  }
  result.rotation = glm::normalize(glm::quat_cast(axes));
  return result;
}

}  // namespace

std::optional<Transform> to_transform(const glm::dmat4& matrix) {
  const glm::dmat3 columns(matrix);
  for (int k = 0; k < 3; ++k) {
    const glm::dvec3 &a = columns[k], &b = columns[(k + 1) % 3];
    if (std::abs(glm::dot(a, b)) > kLargestCosine * glm::length(a) * glm::length(b)) return std::nullopt;
  }
  return split_columns(columns, matrix[3]);
}

// One-sided Jacobi: turn pairs of columns until all are perpendicular.
TransformPair to_transform_pair(const glm::dmat4& matrix) {
  glm::dmat3 columns(matrix), turns(1);
  for (int step = 0; step < 30; ++step) {
    const int i = step % 3, j = (step + 1) % 3;
    const double angle = std::atan2(2 * glm::dot(columns[i], columns[j]),
                                    glm::dot(columns[i], columns[i]) - glm::dot(columns[j], columns[j])) /
                         2;
    glm::dmat3 turn(1);
    turn[i][i] = turn[j][j] = std::cos(angle);
    turn[i][j] = std::sin(angle);
    turn[j][i] = -std::sin(angle);
    columns *= turn;
    turns *= turn;
  }
  return {split_columns(columns, matrix[3]), {.rotation = glm::normalize(glm::quat_cast(glm::transpose(turns)))}};
}

}  // namespace cooker
