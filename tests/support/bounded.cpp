#include "support/bounded.hpp"

#include <bit>

#include "output/bounds_file.hpp"
#include "output/summary.hpp"

namespace cooker {

Bounded::Bounded(Scene source, const CookOptions& options)
    : scene(std::move(source)),
      cooked(cook_scene(scene, options, warnings)),
      bytes(to_bounds_file(scene, cooked)),
      asset(open_bounds(bytes, "cooked")) {}

double Bounded::radius(boundsmith::Row row) const {
  const boundsmith::Mesh mesh = asset.mesh(0);
  return double{mesh.meshlets[0].radius} * boundsmith::radius_factor(boundsmith::meshlet_bounds(mesh, row)[0]);
}

double Bounded::cone_degrees(boundsmith::Row row) const {
  return cooker::cone_degrees(boundsmith::meshlet_bounds(asset.mesh(0), row)[0]);
}

boundsmith::Box Bounded::box(boundsmith::Row row) const { return boundsmith::clip_box(asset.instance(0), row); }

Verification Bounded::verify_after(const std::function<void(Cooked&)>& change, uint32_t samples) const {
  Cooked changed = cooked;
  change(changed);
  return verify(scene, open_bounds(to_bounds_file(scene, changed), "changed"),
                {.samples = samples, .cooked_with = cooked.options});
}

void shrink_spheres(Cooked& cooked) {
  for (CookedMesh& mesh : cooked.meshes) {
    for (CookedMeshlet& meshlet : mesh.meshlets) meshlet.sphere.radius *= 0.98F;
  }
}

void shrink_cones(Cooked& cooked) {
  for (CookedMesh& mesh : cooked.meshes) {
    for (CookedMeshlet& meshlet : mesh.meshlets) {
      for (CookedBound& row : meshlet.rows) {
        const double angle = std::asin(row.cone_sine / double{kNoCone}) - glm::radians(1.0);
        row.cone_sine = static_cast<uint16_t>(std::sin(std::max(angle, 0.0)) * kNoCone);
      }
    }
  }
}

void shrink_clip_boxes(Cooked& cooked) {
  for (CookedInstance& instance : cooked.instances) {
    for (CookedBox& box : instance.rows) box.max -= 0.02F * glm::distance(box.min, box.max);
    for (CookedBox& box : instance.rows) box.max = glm::max(box.min, box.max);
  }
}

std::vector<boundsmith::Mat4> to_floats(std::span<const glm::dmat4> palette) {
  std::vector<boundsmith::Mat4> floats;
  for (const glm::dmat4& matrix : palette) floats.push_back(std::bit_cast<boundsmith::Mat4>(glm::mat4(matrix)));
  return floats;
}

}  // namespace cooker
