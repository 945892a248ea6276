#include "cook/padding.hpp"

#include <algorithm>

#include <boundsmith/asset.hpp>

#include "geometry/rounding.hpp"
#include "motion/bounded_affine.hpp"
#include "scene/pose.hpp"

namespace cooker {
namespace {

// The most that a unit of the scene can be in mesh space. What has collapsed has no say in the directions that it lost.
double mesh_units_per_scene_unit(const glm::dmat3& scene_from_mesh) {
  const double stretch = largest_stretch(scene_from_mesh);
  if (!(stretch > 0)) return 0;
  const bool is_flat = std::abs(glm::determinant(scene_from_mesh)) < 1e-6 * stretch * stretch * stretch;
  return is_flat ? 1 / stretch : largest_stretch(glm::inverse(scene_from_mesh));
}

void pad_boxes(std::vector<CookedBox>& boxes, double padding) {
  for (CookedBox& box : boxes) box = round_outward(grow({box.min, box.max}, padding));
}

// The cone stays, since it describes the normals.
void pad_meshlet(CookedMeshlet& meshlet, double padding) {
  for (CookedBound& bound : meshlet.rows) {
    const double radius = double{meshlet.sphere.radius} * boundsmith::radius_factor({bound.radius_factor});
    bound = widest(bound, quantise({.radius = radius + padding}, meshlet.sphere.radius));
  }
}

}  // namespace

void set_mesh_padding(const Scene& scene, double padding, std::span<MeshJob> jobs) {
  if (padding == 0) return;
  const Pose rest = sample_pose(scene, Clip(), 0);
  for (MeshJob& job : jobs) {
    double units = 0;
    const auto allow_for = [&](const glm::dmat4& scene_from_mesh) {
      units = std::max(units, mesh_units_per_scene_unit(glm::dmat3(scene_from_mesh)));
    };
    for (const uint32_t node : job.nodes) {
      const std::vector<glm::dmat4> palette = palette_of(scene, rest, node, *job.primitive);
      const std::vector<glm::dmat4>& copies = scene.nodes[node].copies;
      for (const glm::dmat4& copy : copies) allow_for(palette[0] * copy);
      if (!copies.empty()) continue;
      for (const uint32_t joint : job.joints) allow_for(palette[joint]);
    }
    job.padding = padding * (units > 0 ? units : 1);  // A mesh that is hidden at rest is taken to appear at scale 1.
  }
}

void pad_rows(std::span<const MeshJob> jobs, Cooked& cooked) {
  if (cooked.options.padding == 0) return;
  for (CookedInstance& instance : cooked.instances) {
    pad_boxes(instance.rows, cooked.options.padding);
    pad_boxes(instance.blend_boxes, cooked.options.padding);
  }
  for (size_t j = 0; j < jobs.size(); ++j) {
    for (CookedMeshlet& meshlet : cooked.meshes[j].meshlets) pad_meshlet(meshlet, jobs[j].padding);
  }
}

}  // namespace cooker
