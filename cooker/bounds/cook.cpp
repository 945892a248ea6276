#include "bounds/cook.hpp"

#include <map>
#include <numeric>

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include "bounds/any_pose.hpp"
#include "bounds/clip_boxes.hpp"
#include "bounds/meshlet_rows.hpp"
#include "bounds/rounding.hpp"
#include "meshlets/meshlets.hpp"
#include "scene/limits.hpp"
#include "scene/stopwatch.hpp"

namespace cooker {
namespace {

using Clock = std::chrono::steady_clock;

Context make_context(const Scene& scene, const CookOptions& options) {
  Context context{scene, options, make_timeline(scene, options), node_depths(scene),
                  std::vector<bool>(scene.nodes.size())};
  for (const Skin& skin : scene.skins) {
    for (const uint32_t node : skin.joints) context.is_joint[node] = true;
  }
  if (options.time_limit_seconds) {
    const std::chrono::duration<double> limit(std::min(*options.time_limit_seconds, 1e9));
    context.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(limit);
  }
  return context;
}

// Meshes are listed in source order, and instances in node order.
std::vector<Part> list_parts(const Scene& scene, Cooked& cooked) {
  using Key = std::array<uint32_t, 3>;  // Mesh, primitive, skin.
  std::vector<std::pair<uint32_t, Key>> drawn;
  std::map<Key, uint32_t> numbers;
  for (uint32_t index = 0; index < scene.nodes.size(); ++index) {
    const Node& node = scene.nodes[index];
    for (uint32_t p = 0; node.mesh != kNone && p < scene.meshes[node.mesh].primitives.size(); ++p) {
      const Primitive& primitive = scene.meshes[node.mesh].primitives[p];
      if (primitive.indices.empty()) continue;
      drawn.push_back({index, {node.mesh, p, skin_of(node, primitive)}});
      numbers[drawn.back().second];
    }
    check_limit("the scene", drawn.size(), 20'000'000, "instances");
  }
  std::vector<Part> parts;
  for (auto& [key, number] : numbers) {
    const auto [mesh, primitive, skin] = key;
    number = static_cast<uint32_t>(parts.size());
    parts.push_back({&scene.meshes[mesh].primitives[primitive], skin == kNone ? nullptr : &scene.skins[skin]});
    cooked.meshes.push_back({mesh, primitive, skin});
  }
  for (const auto& [node, key] : drawn) {
    parts[numbers[key]].instances.push_back(static_cast<uint32_t>(cooked.instances.size()));
    cooked.instances.push_back({node, numbers[key]});
    parts[numbers[key]].nodes.push_back(node);
  }
  return parts;
}

void make_meshlets(const SceneMotion& motion, const MeshletOptions& options, Part& part, CookedMesh& mesh) {
  const bool skinned = part.skin != nullptr;
  if (part.primitive->topology == Topology::kTriangles) {
    for (Meshlet& meshlet : build_meshlets(motion, *part.primitive, part.nodes[0], options)) {
      mesh.meshlets.push_back({.vertices = std::move(meshlet.vertices),
                               .triangles = std::move(meshlet.triangles),
                               .joint = meshlet.joint,
                               .cone_axis = meshlet.cone_axis,
                               .any_pose = {.cone_sine = kNoCone}});
    }
    part.patches.resize(mesh.meshlets.size());
    tbb::parallel_for(size_t{0}, part.patches.size(), [&](size_t m) {
      part.patches[m] = make_patch(*part.primitive, skinned, mesh.meshlets[m].vertices);
      mesh.meshlets[m].sphere = part.patches[m].sphere;
    });
  } else {
    constexpr size_t kPatchSize = 128;
    const std::vector<uint32_t> vertices = used_vertices(*part.primitive);
    for (size_t first = 0; first < vertices.size(); first += kPatchSize) {
      part.patches.push_back(make_patch(
          *part.primitive, skinned, std::span(vertices).subspan(first, std::min(kPatchSize, vertices.size() - first))));
    }
  }
  for (const Patch& patch : part.patches) {
    for (const Patch::Joint& joint : patch.joints) part.joints.push_back(joint.palette_index);
  }
  std::sort(part.joints.begin(), part.joints.end());
  part.joints.erase(std::unique(part.joints.begin(), part.joints.end()), part.joints.end());
}

void check_size(const Cooked& cooked, uint64_t rows) {
  uint64_t bytes = rows * cooked.instances.size() * sizeof(CookedBox);
  for (const CookedMesh& mesh : cooked.meshes) bytes += rows * mesh.meshlets.size() * sizeof(CookedBound);
  if (bytes > INT32_MAX)
    fail("its bounds would take {} MB, and a file holds 2 GiB; cook fewer clips or longer intervals", bytes >> 20);
}

// Within a class, meshlets of one joint stay together, which is what the runtime's batches are fastest on.
void order_by_class(const CookOptions& options, bool double_sided, CookedMesh& mesh) {
  const CookedBound limit = quantise_limits(options.class_radius_factor, options.class_cone_degrees);
  const auto key = [&](const CookedMeshlet& meshlet) {
    const CookedBound bound = meshlet.rows[0];
    return std::pair(bound.radius_factor > limit.radius_factor           ? 2
                     : double_sided || bound.cone_sine > limit.cone_sine ? 1
                                                                         : 0,
                     meshlet.joint);
  };
  std::stable_sort(mesh.meshlets.begin(), mesh.meshlets.end(),
                   [&](const auto& a, const auto& b) { return key(a) < key(b); });
  for (const CookedMeshlet& meshlet : mesh.meshlets) {
    mesh.both_tests_count += key(meshlet).first == 0 ? 1 : 0;
    mesh.frustum_only_count += key(meshlet).first == 1 ? 1 : 0;
  }
}

void warn_of_unbounded(const Scene& scene, const CookedMesh& mesh, Warnings& warnings) {
  const auto count = std::count_if(mesh.meshlets.begin(), mesh.meshlets.end(),
                                   [](const CookedMeshlet& m) { return m.rows[0].radius_factor == kUnboundedFactor; });
  if (count == 0) return;
  warnings.push_back(
      fmt::format("{}: {} meshlets cannot be bounded in some clip, and are never culled in it; a joint's scale reaches "
                  "zero while their other joints' does not",
                  label("mesh", mesh.source_mesh, scene.meshes[mesh.source_mesh].name), count));
}

}  // namespace

Cooked cook_scene(const Scene& scene, const CookOptions& options, Warnings& warnings) {
  Stopwatch watch;
  const Context context = make_context(scene, options);
  Cooked cooked{.options = options, .clips = context.timeline.clips};
  std::vector<Part> parts = list_parts(scene, cooked);
  const SceneMotion motion = sample_motion(scene);
  tbb::parallel_for(size_t{0}, parts.size(),
                    [&](size_t p) { make_meshlets(motion, options.meshlets, parts[p], cooked.meshes[p]); });
  check_size(cooked, context.timeline.rows);
  cooked.times.meshlets = watch.lap();

  tbb::parallel_for(size_t{0}, parts.size(), [&](size_t p) {
    tbb::parallel_invoke([&] { bound_instances(context, parts[p], cooked.instances); },
                         [&] { bound_any_pose(context, parts[p], cooked.meshes[p]); },
                         [&] { bound_meshlets(context, parts[p], cooked.meshes[p].meshlets); });
  });
  for (size_t p = 0; p < parts.size(); ++p) {
    order_by_class(options, is_double_sided(scene, *parts[p].primitive), cooked.meshes[p]);
    warn_of_unbounded(scene, cooked.meshes[p], warnings);
  }
  cooked.times.bounds = watch.lap();
  return cooked;
}

}  // namespace cooker
