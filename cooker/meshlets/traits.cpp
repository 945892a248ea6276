#include "meshlets/traits.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include <glm/gtc/matrix_inverse.hpp>

namespace cooker {
namespace {

// Movement counts for less than distance, since a limb that swings as one piece moves its two ends differently too.
constexpr float kMotion = 0.55F;

// An estimate that is out of all proportion, or not finite, counts as zero.
float tame(double value) { return std::abs(value) < 1e3 ? static_cast<float>(value) : 0; }

// The joint that carries most of the mesh. What it does, all do, and that bends nothing.
uint32_t heaviest_joint(const Primitive& primitive, size_t joints) {
  std::vector<double> totals(joints);
  for (size_t slot = 0; slot < primitive.weights.size(); ++slot) {
    if (primitive.joints[slot] < joints) totals[primitive.joints[slot]] += primitive.weights[slot];
  }
  return static_cast<uint32_t>(std::max_element(totals.begin(), totals.end()) - totals.begin());
}

}  // namespace

TraitFinder::TraitFinder(const TypicalSpace& space, const Primitive& primitive)
    : space_(space),
      primitive_(primitive),
      only_joint_(space.poses.empty() ? static_cast<uint32_t>(space.typical_from_mesh.size() - 1) : kNone),
      projections_(space.typical_from_mesh.size(), Projection{}) {
  if (only_joint_ != kNone) return;
  const uint32_t reference = heaviest_joint(primitive, projections_.size());
  // With random signs of this size, a vector's projection is about as long as its root mean square over the poses.
  const double size = 1 / std::sqrt(static_cast<double>(kMotionNumbers * space.poses.size()));
  std::mt19937 engine(1);
  for (const std::vector<glm::dmat4x3>& pose : space.poses) {
    const glm::dmat4 undo = glm::affineInverse(glm::dmat4(pose[reference]));
    std::array<glm::dvec4, kMotionNumbers> signs{};
    for (glm::dvec4& row : signs) {
      for (int axis = 0; axis < 3; ++axis) row[axis] = engine() % 2 == 0 ? size : -size;
    }
    for (size_t j = 0; j < pose.size(); ++j) {
      const glm::dmat4 movement = undo * glm::dmat4(pose[j]) - glm::dmat4(1);
      for (size_t k = 0; k < kMotionNumbers; ++k) {
        const glm::dvec4 row = signs[k] * movement;
        if (glm::dot(row, row) < 1e2) projections_[j][k] += row;
      }
    }
  }
}

template <typename Visit>
void TraitFinder::for_each_influence(uint32_t vertex, Visit visit) const {
  const glm::dvec4 position(primitive_.positions[vertex], 1);
  if (only_joint_ != kNone) return visit(only_joint_, 1.0, space_.typical_from_mesh[only_joint_] * position);
  for (size_t slot = size_t{vertex} * primitive_.influences, i = 0; i < primitive_.influences; ++i, ++slot) {
    const uint32_t joint = primitive_.joints[slot];
    if (primitive_.weights[slot] > 0)
      visit(joint, primitive_.weights[slot], space_.typical_from_mesh[joint] * position);
  }
}

glm::vec3 TraitFinder::typical_position(uint32_t vertex) const {
  glm::dvec4 sum(0);
  for_each_influence(vertex,
                     [&](uint32_t /*joint*/, double weight, const glm::dvec4& point) { sum += weight * point; });
  return {tame(sum.x), tame(sum.y), tame(sum.z)};
}

Traits TraitFinder::of(std::span<const uint32_t> vertices, std::span<const std::array<uint32_t, 3>> corners) const {
  Traits traits{std::vector<Place>(vertices.size()), std::vector<TriangleTraits>(corners.size())};
  std::vector<std::array<glm::vec3, kMotionNumbers>> frames(
      vertices.size());  // The linear part of its blended projection.
  for (size_t v = 0; v < vertices.size(); ++v) {
    Place& place = traits.places[v];
    for_each_influence(vertices[v], [&](uint32_t joint, double weight, const glm::dvec4& point) {
      for (int axis = 0; axis < 3; ++axis) place[axis] += tame(weight * point[axis]);
      for (size_t k = 0; k < kMotionNumbers; ++k) {
        place[3 + k] += tame(weight * glm::dot(projections_[joint][k], point));
        frames[v][k] += glm::vec3(weight * projections_[joint][k]);
      }
    });
  }
  for (size_t t = 0; t < corners.size(); ++t) {
    const auto [a, b, c] = corners[t];
    const Place &at_a = traits.places[a], &at_b = traits.places[b], &at_c = traits.places[c];
    const glm::vec3 ab(at_b[0] - at_a[0], at_b[1] - at_a[1], at_b[2] - at_a[2]);
    const glm::vec3 ac(at_c[0] - at_a[0], at_c[1] - at_a[1], at_c[2] - at_a[2]);
    const glm::vec3 normal = glm::cross(ab, ac);
    const float area = glm::length(normal);
    TriangleTraits& triangle = traits.triangles[t];
    float twist = 0;
    for (size_t k = 0; k < kMotionNumbers; ++k) {
      const glm::vec3 frame = (frames[a][k] + frames[b][k] + frames[c][k]) / 3.0F;
      triangle.turn[k] = frame[static_cast<int>(k % 3)];
      // How the edges move, beyond what the frame does to them. The gradient of that is `slope` over the area.
      const float along_ab = at_b[3 + k] - at_a[3 + k] - glm::dot(frame, ab);
      const float along_ac = at_c[3 + k] - at_a[3 + k] - glm::dot(frame, ac);
      const glm::vec3 slope = along_ab * ac - along_ac * ab;
      twist += glm::dot(slope, slope);
    }
    if (!(area > 1e-12F)) continue;
    triangle.normal = normal / area;
    triangle.wobble = std::min(std::sqrt(twist) / area, 2.0F);
  }
  for (Place& place : traits.places) {
    for (size_t k = 3; k < place.size(); ++k) place[k] *= kMotion;
  }
  return traits;
}

}  // namespace cooker
