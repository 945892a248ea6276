#include "meshlets/typical_space.hpp"

#include <algorithm>
#include <cmath>

#include <glm/gtc/matrix_inverse.hpp>

namespace cooker {
namespace {

// An entry of P T is off by five roundings of sum_i |P_i| |T_i|, plus the translation for the last column. The linear
// part of P is that of P T times that of Q, and its translation is that of P T less one more such sum.
double condition_of(const glm::dmat4& t, const glm::dmat4& q) {
  double largest = 0;
  for (int column = 0; column < 4; ++column) {
    double sum = 0;
    for (int i = 0; i < 3; ++i) sum += glm::dot(glm::abs(q[i]), glm::dvec4(1)) * std::abs(t[column][i]);
    if (!std::isfinite(sum)) return HUGE_VAL;
    largest = std::max(largest, column == 3 ? 1 + 2 * sum : sum);
  }
  return largest;
}

// Centres and scales the mesh as this palette poses it.
TypicalSpace space_of(const Primitive& primitive, std::span<const uint32_t> vertices, std::span<const uint32_t> joints,
                      std::span<const glm::dmat4> palette) {
  glm::dvec3 low(HUGE_VAL), high(-HUGE_VAL);
  for (const uint32_t vertex : vertices) {
    const glm::dvec3 point = skin_vertex(primitive, vertex, palette, {});
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  glm::dmat4 posed_from_typical(low == high ? 1 : glm::distance(low, high) / 2);
  posed_from_typical[3] = glm::dvec4((low + high) / 2.0, 1);

  TypicalSpace space{std::vector(palette.size(), glm::mat4x3(1)), std::vector(palette.size(), glm::dmat4(1))};
  for (const uint32_t j : joints) {
    glm::dmat4 t = glm::affineInverse(palette[j]) * posed_from_typical;
    for (int column = 0; column < 4; ++column) t[column] = glm::clamp(t[column], -1e38, 1e38);
    space.mesh_from_typical[j] = glm::mat4x3(t);
    t = glm::dmat4(glm::dmat4x3(space.mesh_from_typical[j]));
    space.typical_from_mesh[j] = glm::affineInverse(t);
    space.condition = std::max(space.condition, condition_of(t, space.typical_from_mesh[j]));
  }
  return space;
}

}  // namespace

TypicalSpace make_typical_space(const SampledBlends& blends, const Primitive& primitive, const Skin* skin) {
  const std::vector<uint32_t> vertices = used_vertices(primitive);
  std::vector<bool> is_used(skin == nullptr ? 1 : skin->joints.size(), skin == nullptr);
  for (size_t i = 0; skin != nullptr && i < vertices.size(); ++i) {
    for (size_t slot = size_t{vertices[i]} * primitive.influences, k = 0; k < primitive.influences; ++k, ++slot) {
      if (primitive.weights[slot] > 0) is_used[primitive.joints[slot]] = true;
    }
  }
  std::vector<uint32_t> joints;
  for (uint32_t j = 0; j < is_used.size(); ++j) {
    if (is_used[j]) joints.push_back(j);
  }
  const std::vector<glm::dmat4> bind_pose(joints.back() + 1, glm::dmat4(1));
  if (joints.size() == 1) return space_of(primitive, vertices, joints, bind_pose);

  const auto palette_in = [&](const Pose& pose) {
    std::vector<glm::dmat4> palette = bind_pose;
    for (const uint32_t j : joints) palette[j] = pose.scene_from_node[skin->joints[j]] * skin->inverse_binds[j];
    return palette;
  };
  // Any invertible Q_j are sound. Where the typical pose flattens a joint, the bind pose does instead.
  constexpr double kWellConditioned = 100;
  TypicalSpace space = space_of(primitive, vertices, joints, palette_in(blends.typical));
  if (space.condition > kWellConditioned) {
    TypicalSpace bound = space_of(primitive, vertices, joints, bind_pose);
    if (4 * bound.condition < space.condition) space = std::move(bound);
  }
  for (const Pose& pose : blends.poses) {
    const std::vector<glm::dmat4> palette = palette_in(pose);
    std::vector<glm::dmat4x3>& posed = space.poses.emplace_back(palette.size(), glm::dmat4x3(1));
    for (const uint32_t j : joints)
      posed[j] = glm::dmat4x3(palette[j] * glm::dmat4(glm::dmat4x3(space.mesh_from_typical[j])));
  }
  return space;
}

}  // namespace cooker
