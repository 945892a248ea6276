// The truth that bounds are held against: an instance's vertices in one pose, in double precision.
#pragma once

#include <cmath>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <boundsmith/bounds.hpp>

#include "scene/pose.hpp"

namespace cooker {

inline glm::dvec3 widen(const boundsmith::Vec3& v) { return {v.x, v.y, v.z}; }

/// Cones answer for the triangles whose area in the principal joint's space is at least 1e-6 * radius^2. The cross
/// product of two edges is twice the area long.
inline double least_normal_length(const boundsmith::Meshlet& meshlet) { return 2e-6 * meshlet.radius * meshlet.radius; }

/// The box of the points seen so far.
struct Extent {
  glm::dvec3 low{HUGE_VAL};
  glm::dvec3 high{-HUGE_VAL};

  void add(const Extent& other) {
    low = glm::min(low, other.low);
    high = glm::max(high, other.high);
  }

  /// With a negative `slack` it must stay that far inside.
  bool is_within(const boundsmith::Box& box, double slack) const {
    return glm::all(glm::lessThanEqual(widen(box.min) - slack, low)) &&
           glm::all(glm::lessThanEqual(high, widen(box.max) + slack));
  }
};

/// A scene and the asset that was cooked from it.
struct Subject {
  const Scene& scene;
  const boundsmith::Asset& asset;
  std::vector<std::vector<uint32_t>> used;  ///< Per mesh of the asset, the vertices that are drawn.

  /// Such a file has no blend boxes, and its any-pose bounds hold only for morph weights in the cooked range.
  bool is_of_release_1_0() const { return asset.instance(0).blend_boxes.empty(); }
};

Subject make_subject(const Scene& scene, const boundsmith::Asset& asset);

/// What the truth is skinned with.
enum class Precision : uint8_t {
  kExact,
  kFloats,             ///< The palette as the runtime is given it.
  kFloatsWithWeights,  ///< The runtime is given the morph weights as well.
};

/// One instance, or one of its GPU-instanced copies, in one pose.
struct Posed {
  boundsmith::Instance instance;
  boundsmith::Mesh mesh;
  std::vector<glm::dmat4> palette;
  std::vector<boundsmith::Mat4> floats;  ///< The palette as the runtime sees it.
  std::vector<float> live_weights;       ///< Empty unless the runtime sees them.
  std::vector<glm::dvec3> points;        ///< Per source vertex; only those that are drawn are set.
  Extent extent;
  double noise = 0;        ///< How far rounding may have moved the points.
  double float_noise = 0;  ///< How far they may be from where `floats` would put them.

  boundsmith::Palette runtime_palette() const { return boundsmith::to_palette(floats, live_weights); }

  std::span<const uint32_t> vertices_of(uint32_t meshlet) const {
    const boundsmith::MeshletRange& range = mesh.meshlet_ranges[meshlet];
    return mesh.meshlet_vertices.subspan(range.first_vertex, range.vertex_count);
  }

  std::span<const uint32_t> triangles_of(uint32_t meshlet) const {
    const boundsmith::MeshletRange& range = mesh.meshlet_ranges[meshlet];
    return mesh.meshlet_triangles.subspan(range.first_triangle, range.triangle_count);
  }

  /// Whether the meshlet's vertices are in the sphere that the runtime gives for that row.
  bool sphere_holds(uint32_t meshlet, boundsmith::Row row) const;
};

/// Calls `visit` once for each copy of the instance.
void pose_instance(const Subject& subject, const Pose& pose, uint32_t instance, Precision precision,
                   const std::function<void(const Posed&)>& visit);

/// How messages name the instance.
std::string place_of(const Posed& posed);

}  // namespace cooker
