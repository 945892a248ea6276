#include "meshlets/facing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <glm/gtc/matrix_inverse.hpp>

namespace cooker {
namespace {

constexpr float kPi = std::numbers::pi_v<float>;

// One number for each pose of a run, padded so that compilers vectorise the loops over it.
using Run = std::array<float, 8>;
static_assert(kPosesPerRun <= Run().size());
using Points = std::array<Run, 3>;
using Matrices = std::array<Points, 4>;  // Columns.

size_t pose_of(size_t run, size_t lane) { return run * kPosesPerRun + std::min(lane, kPosesPerRun - 1); }

void add_transformed(const Matrices& m, const Points& p, float weight, Points& sum) {
  for (size_t axis = 0; axis < 3; ++axis) {
    for (size_t k = 0; k < Run().size(); ++k) {
      sum[axis][k] +=
          weight * (m[0][axis][k] * p[0][k] + m[1][axis][k] * p[1][k] + m[2][axis][k] * p[2][k] + m[3][axis][k]);
    }
  }
}

// Zero where the triangle has next to no area.
Points unit_normals(const Points& a, const Points& b, const Points& c) {
  Points n;
  for (size_t k = 0; k < Run().size(); ++k) {
    const float ux = b[0][k] - a[0][k], uy = b[1][k] - a[1][k], uz = b[2][k] - a[2][k];
    const float vx = c[0][k] - a[0][k], vy = c[1][k] - a[1][k], vz = c[2][k] - a[2][k];
    const float x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const float square = x * x + y * y + z * z;
    const float inverse = static_cast<float>(square > 1e-12F) / std::sqrt(square + 1e-30F);
    n[0][k] = x * inverse;
    n[1][k] = y * inverse;
    n[2][k] = z * inverse;
  }
  return n;
}

Facing summarise(std::span<const Points> runs) {
  glm::vec3 sum(0);
  for (const Points& n : runs) {
    for (size_t k = 0; k < kPosesPerRun; ++k) sum += glm::vec3(n[0][k], n[1][k], n[2][k]);
  }
  if (!(glm::dot(sum, sum) > 1e-6F)) return {};
  Facing facing = {glm::normalize(sum)};
  for (const Points& n : runs) {
    float least = 1;
    for (size_t k = 0; k < kPosesPerRun; ++k) {
      const glm::vec3 normal(n[0][k], n[1][k], n[2][k]);
      least = std::min(least, glm::dot(normal, facing.direction) + 1 - glm::dot(normal, normal));
    }
    facing.wobble += angle_of(least) / static_cast<float>(runs.size());
  }
  return facing;
}

// The normal of one run that is farthest from the axis. A zero normal is never it.
glm::vec3 farthest_normal(std::span<const Points> normals, size_t run, size_t runs, const glm::vec3& axis) {
  // Each lane keeps its own, so that the loop has no branch.
  Run least;
  least.fill(1);
  std::array<uint32_t, Run().size()> where{};
  for (auto i = static_cast<uint32_t>(run); i < normals.size(); i += static_cast<uint32_t>(runs)) {
    const auto& [x, y, z] = normals[i];
    for (size_t k = 0; k < least.size(); ++k) {
      const float cosine = x[k] * (axis.x - x[k]) + y[k] * (axis.y - y[k]) + z[k] * (axis.z - z[k]) + 1;
      where[k] = std::max(where[k], cosine < least[k] ? i : 0);
      least[k] = std::min(least[k], cosine);
    }
  }
  const auto k = static_cast<size_t>(std::min_element(least.begin(), least.end()) - least.begin());
  const auto& [x, y, z] = normals[where[k]];
  return least[k] < 1 ? glm::vec3(x[k], y[k], z[k]) : axis;
}

// All clips share the axis, and each has its own cone. This climbs the mean of their yields, which favours the clips
// whose cones are narrow over those that have none anyway.
glm::vec3 best_on_average(std::span<const Points> normals, size_t runs, glm::vec3 axis) {
  constexpr float kHopeless = -0.3F;  // A cosine. All the steps together cannot bring such a normal within 90 degrees.
  std::vector<bool> is_hopeless(runs);
  glm::vec3 best = axis;
  float most = 0;
  for (const float step : {0.1F, 0.07F, 0.05F, 0.03F, 0.02F, 0.0F}) {
    float yield = 0;
    glm::vec3 slope(0);
    for (size_t run = 0; run < runs; ++run) {
      if (is_hopeless[run]) continue;
      const glm::vec3 normal = farthest_normal(normals, run, runs, axis);
      const float cosine = glm::dot(normal, axis);
      is_hopeless[run] = cosine < kHopeless;
      yield += cone_yield(angle_of(cosine));
      slope += std::max(cosine, 0.0F) * (normal - cosine * axis);
    }
    if (yield > most) {
      most = yield;
      best = axis;
    }
    if (!(glm::length(slope) > 1e-4F)) break;
    axis = glm::normalize(axis + step * glm::normalize(slope));
  }
  return best;
}

}  // namespace

Facings::Facings(const SceneMotion& motion, const Primitive& primitive, uint32_t node)
    : primitive_(primitive), skinned_(skin_of(motion.scene.nodes[node], primitive) != kNone) {
  if (!skinned_ && primitive.morph_targets.empty()) return;
  const size_t runs = std::max<size_t>(1'200'000 / primitive.indices.size(), 1);
  for (size_t k = 0; k < std::min(motion.poses.size(), runs * kPosesPerRun); ++k) {
    palettes_.push_back(palette_of(motion.scene, motion.poses[k], node, primitive));
    morph_weights_.push_back(&motion.poses[k].morph_weights[node]);
  }
}

glm::vec3 Facings::axis_of(const Meshlet& meshlet, uint32_t joint) const {
  // Working about the meshlet's first vertex, in units of its size, keeps single precision enough.
  const glm::vec3 origin = primitive_.positions[meshlet.vertices[0]];
  float size = 1e-18F;
  std::vector<uint32_t> others;
  for (const uint32_t vertex : meshlet.vertices) {
    size = std::max(size, glm::distance(origin, primitive_.positions[vertex]));
    for (size_t slot = size_t{vertex} * primitive_.influences, i = 0; skinned_ && i < primitive_.influences;
         ++i, ++slot) {
      const uint32_t other = primitive_.joints[slot];
      if (primitive_.weights[slot] > 0 && other != joint &&
          std::find(others.begin(), others.end(), other) == others.end())
        others.push_back(other);
    }
  }
  const bool moves = !palettes_.empty() && !(others.empty() && primitive_.morph_targets.empty());
  const size_t runs = moves ? palettes_.size() / kPosesPerRun : 1, count = meshlet.triangles.size() / 3;
  std::vector<Points> normals(count * runs), points(meshlet.vertices.size());
  std::vector<Matrices> shifts(others.size());
  for (size_t run = 0; run < runs; ++run) {
    for (size_t k = 0; moves && k < Run().size() && !others.empty(); ++k) {
      const std::vector<glm::dmat4>& palette = palettes_[pose_of(run, k)];
      const glm::dmat4 inverse = glm::affineInverse(palette[joint]);
      for (size_t j = 0; j < others.size(); ++j) {
        glm::dmat4 shift = inverse * palette[others[j]] - glm::dmat4(1);
        shift[3] = shift * glm::dvec4(origin, 1) / double{size};
        for (int i = 0; i < 12; ++i)
          shifts[j][i / 3][i % 3][k] =
              std::abs(shift[i / 3][i % 3]) < 1e6 ? static_cast<float>(shift[i / 3][i % 3]) : 0;
      }
    }
    for (size_t v = 0; v < points.size(); ++v) {
      const uint32_t vertex = meshlet.vertices[v];
      Points local;
      for (int axis = 0; axis < 3; ++axis) local[axis].fill((primitive_.positions[vertex][axis] - origin[axis]) / size);
      for (size_t target = 0; moves && target < primitive_.morph_targets.size(); ++target) {
        const glm::vec3 offset = primitive_.morph_targets[target].positions[vertex] / size;
        for (size_t k = 0; k < Run().size() && offset != glm::vec3(0); ++k) {
          for (int axis = 0; axis < 3; ++axis)
            local[axis][k] += offset[axis] * static_cast<float>((*morph_weights_[pose_of(run, k)])[target]);
        }
      }
      points[v] = local;
      for (size_t slot = size_t{vertex} * primitive_.influences, i = 0; moves && skinned_ && i < primitive_.influences;
           ++i, ++slot) {
        if (primitive_.weights[slot] == 0 || primitive_.joints[slot] == joint) continue;
        const auto j =
            static_cast<size_t>(std::find(others.begin(), others.end(), primitive_.joints[slot]) - others.begin());
        add_transformed(shifts[j], local, primitive_.weights[slot], points[v]);
      }
    }
    for (size_t t = 0; t < count; ++t) {
      const uint8_t* corners = &meshlet.triangles[3 * t];
      normals[t * runs + run] = unit_normals(points[corners[0]], points[corners[1]], points[corners[2]]);
    }
  }
  std::vector<Facing> facings(count);
  for (size_t t = 0; t < count; ++t) facings[t] = summarise(std::span(normals).subspan(t * runs, runs));
  const glm::vec3 axis = enclosing_cone(facings).direction;
  return runs == 1 ? axis : best_on_average(normals, runs, axis);
}

// Steps towards the farthest facing, by less each time.
Facing enclosing_cone(std::span<const Facing> facings) {
  glm::vec3 axis(0);
  for (const Facing& facing : facings) axis += facing.direction;
  Facing best = {{0, 0, 1}, kPi};
  std::vector<float> angles(facings.size());
  for (int step = 0; step < 12 && glm::dot(axis, axis) > 1e-12F; ++step) {
    axis = glm::normalize(axis);
    for (size_t t = 0; t < facings.size(); ++t) {
      const Facing& f = facings[t];
      angles[t] = angle_from(axis, f.direction) + f.wobble;
    }
    const auto farthest = static_cast<size_t>(std::max_element(angles.begin(), angles.end()) - angles.begin());
    if (angles[farthest] < best.wobble) best = {axis, angles[farthest]};
    axis += (facings[farthest].direction - axis) / (4.0F + 2.0F * static_cast<float>(step));
  }
  return best;
}

}  // namespace cooker
