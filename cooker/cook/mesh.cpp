#include "cook/mesh.hpp"

#include <algorithm>

#include <tbb/parallel_invoke.h>

#include "bounds/any_pose/any_pose.hpp"
#include "bounds/clip/chord.hpp"
#include "bounds/clip/clip_boxes.hpp"
#include "bounds/clip/meshlet_rows.hpp"
#include "bounds/paper/paper.hpp"

namespace cooker {
namespace {

// The tests that a meshlet is worth.
enum class MeshletClass : uint8_t { kBothTests, kFrustumOnly, kNeither };

// Within a class, meshlets of one joint stay together, so that the runtime's batches share their joints and links.
void order_by_class(const CookOptions& options, bool double_sided, CookedMesh& mesh) {
  const CookedBound limit = quantise_limits(options.class_radius_factor, options.class_cone_degrees);
  const auto class_of = [&](const CookedMeshlet& meshlet) {
    if (meshlet.rows[0].radius_factor > limit.radius_factor) return MeshletClass::kNeither;
    const bool narrow = meshlet.rows[0].cone_sine <= limit.cone_sine ||
                        glm::degrees(meshlet.live.usual_cone) <= options.class_cone_degrees;
    return narrow && !double_sided ? MeshletClass::kBothTests : MeshletClass::kFrustumOnly;
  };
  const auto key = [&](const CookedMeshlet& meshlet) { return std::pair(class_of(meshlet), meshlet.joint); };
  std::stable_sort(mesh.meshlets.begin(), mesh.meshlets.end(),
                   [&](const auto& a, const auto& b) { return key(a) < key(b); });
  for (const CookedMeshlet& meshlet : mesh.meshlets) {
    mesh.both_tests_count += class_of(meshlet) == MeshletClass::kBothTests ? 1 : 0;
    mesh.frustum_only_count += class_of(meshlet) == MeshletClass::kFrustumOnly ? 1 : 0;
  }
}

}  // namespace

void bound_mesh(const CookInputs& inputs, MeshJob& job, CookedMesh& mesh, std::span<CookedInstance> instances,
                StageProgress& progress) {
  MeshletMethod* method = inputs.options.method == Method::kPaper ? bound_by_paper : bound_by_chords;
  std::vector<std::vector<CookedBox>> boxes;
  std::vector<std::vector<CookedBound>> rows;
  AnyPoseBounds any_pose;
  tbb::parallel_invoke([&] { boxes = clip_boxes(inputs, job); }, [&] { any_pose = bound_any_pose(inputs, job); },
                       [&] { rows = meshlet_rows(inputs, job, method, progress); });

  for (size_t i = 0; i < job.instances.size(); ++i) instances[job.instances[i]].rows = std::move(boxes[i]);
  mesh.bind_box = any_pose.bind_box;
  mesh.bind_sphere = any_pose.bind_sphere;
  mesh.joint_boxes = std::move(any_pose.joint_boxes);
  mesh.mesh_from_typical = std::move(any_pose.mesh_from_typical);
  mesh.morph_limits = std::move(any_pose.morph_limits);
  mesh.morphed_joints = std::move(any_pose.morphed_joints);
  for (size_t m = 0; m < job.meshlets.size(); ++m) {
    Meshlet& meshlet = job.meshlets[m];
    const VertexCluster& cluster = job.clusters[m];
    // A rigid meshlet has one shape in its joint's space, so the cone of any row holds in every pose.
    const bool rigid = cluster.is_rigid() && cluster.follows_only(meshlet.joint);
    const CookedBound any_pose_bound = {any_pose.meshlets[m].radius_factor, rigid ? rows[m][0].cone_sine : kNoCone};
    mesh.meshlets.push_back({.vertices = std::move(meshlet.vertices),
                             .triangles = std::move(meshlet.triangles),
                             .joint = meshlet.joint,
                             .sphere = cluster.sphere,
                             .cone_axis = meshlet.cone_axis,
                             .rows = std::move(rows[m]),
                             .any_pose = any_pose_bound,
                             .influences = std::move(any_pose.meshlets[m].influences),
                             .live = std::move(any_pose.meshlets[m].live)});
  }
  order_by_class(inputs.options, is_double_sided(inputs.scene, *job.primitive), mesh);
}

}  // namespace cooker
