#include "cook/cook.hpp"

#include <map>
#include <numeric>

#include <tbb/parallel_for.h>

#include "bounds/blend/blend_boxes.hpp"
#include "cook/mesh.hpp"
#include "cook/padding.hpp"
#include "cook/root_motion.hpp"
#include "cook/seam_rows.hpp"
#include "geometry/rounding.hpp"
#include "meshlets/meshlets.hpp"
#include "scene/limits.hpp"
#include "scene/stopwatch.hpp"

namespace cooker {
namespace {

using Clock = std::chrono::steady_clock;

CookInputs make_inputs(const Scene& scene, const CookOptions& options) {
  const Margins margins = {options.position_margin, glm::radians(options.angle_margin_degrees)};
  CookInputs inputs{make_animated_scene(scene, make_timeline(scene, options.slicing, options.slice_seconds), margins),
                    options};
  if (options.time_limit_seconds) {
    const std::chrono::duration<double> limit(std::min(*options.time_limit_seconds, 1e9));
    inputs.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(limit);
  }
  return inputs;
}

// Meshes are listed in source order, and instances in node order.
std::vector<MeshJob> list_jobs(const Scene& scene, Cooked& cooked) {
  using Key = std::array<uint32_t, 3>;  // Mesh, primitive, skin.
  std::vector<std::pair<uint32_t, Key>> drawn;
  std::map<Key, uint32_t> numbers;
  for (uint32_t index = 0; index < scene.nodes.size(); ++index) {
    const Node& node = scene.nodes[index];
    for (uint32_t p = 0; node.mesh != kNone && p < scene.meshes[node.mesh].primitives.size(); ++p) {
      const Primitive& primitive = scene.meshes[node.mesh].primitives[p];
      if (primitive.indices.empty()) continue;
      drawn.push_back({index, {node.mesh, p, skin_of(node, primitive)}});
      numbers.try_emplace(drawn.back().second);
    }
    check_limit("the scene", drawn.size(), 20'000'000, "instances");
  }
  std::vector<MeshJob> jobs;
  for (auto& [key, number] : numbers) {
    const auto [mesh, primitive, skin] = key;
    number = static_cast<uint32_t>(jobs.size());
    jobs.push_back({&scene.meshes[mesh].primitives[primitive], skin == kNone ? nullptr : &scene.skins[skin]});
    cooked.meshes.push_back({mesh, primitive, skin});
  }
  for (const auto& [node, key] : drawn) {
    jobs[numbers[key]].instances.push_back(static_cast<uint32_t>(cooked.instances.size()));
    cooked.instances.push_back({node, numbers[key]});
    jobs[numbers[key]].nodes.push_back(node);
  }
  return jobs;
}

void make_meshlets(const SceneMotion& motion, const CookOptions& options, MeshJob& job) {
  const bool skinned = job.skin != nullptr;
  if (job.primitive->topology == Topology::kTriangles && !options.boxes_only) {
    job.typical = make_typical_space(motion.blends, *job.primitive, job.skin);
    job.meshlets = build_meshlets(motion, job.typical, *job.primitive, job.nodes[0], options.meshlets);
    job.clusters.resize(job.meshlets.size());
    tbb::parallel_for(size_t{0}, job.clusters.size(), [&](size_t m) {
      job.clusters[m] = make_cluster(*job.primitive, skinned, job.meshlets[m].vertices);
    });
  } else {
    constexpr size_t kClusterSize = 128;
    const std::vector<uint32_t> vertices = used_vertices(*job.primitive);
    for (size_t first = 0; first < vertices.size(); first += kClusterSize) {
      job.clusters.push_back(
          make_cluster(*job.primitive, skinned,
                       std::span(vertices).subspan(first, std::min(kClusterSize, vertices.size() - first))));
    }
  }
  for (const VertexCluster& cluster : job.clusters) {
    for (const VertexCluster::Joint& joint : cluster.joints) job.joints.push_back(joint.palette_index);
  }
  std::sort(job.joints.begin(), job.joints.end());
  job.joints.erase(std::unique(job.joints.begin(), job.joints.end()), job.joints.end());
}

void check_size(const Cooked& cooked, std::span<const MeshJob> jobs, uint64_t rows) {
  uint64_t bytes = rows * cooked.instances.size() * sizeof(CookedBox);
  for (const MeshJob& job : jobs) bytes += rows * job.meshlets.size() * sizeof(CookedBound);
  if (bytes > INT32_MAX)
    fail("its bounds would take {} MB, and a file holds 2 GiB; cook fewer clips or longer intervals", bytes >> 20);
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

// Vulkan and Direct3D 12 both promise a mesh shader this many triangles, and no more.
void warn_of_large_meshlets(const Cooked& cooked, Warnings& warnings) {
  constexpr size_t kMostTriangles = 256;
  size_t count = 0;
  for (const CookedMesh& mesh : cooked.meshes) {
    for (const CookedMeshlet& meshlet : mesh.meshlets) count += meshlet.triangles.size() > 3 * kMostTriangles ? 1 : 0;
  }
  if (count == 0) return;
  warnings.push_back(
      fmt::format("{} meshlets have more than {} triangles, the most that every mesh shader can output; lower "
                  "--max-triangles if you draw with mesh shaders",
                  count, kMostTriangles));
}

// Gives each instance one more blend box. `clip_rows` are those of the set's clips, with 0 for the rest pose.
void add_blend_boxes(const CookInputs& inputs, std::span<const MeshJob> jobs, std::span<const uint32_t> clip_rows,
                     std::span<CookedInstance> instances) {
  std::vector<CookedBox> boxes;
  for (const CookedInstance& instance : instances) {
    CookedBox& box = boxes.emplace_back(instance.rows[clip_rows[0]]);
    for (const uint32_t row : clip_rows) box = widest(box, instance.rows[row]);
  }
  const bool can_move = !inputs.scene.clips.empty() || !inputs.options.turned_joints.empty();
  if (can_move) boxes = blend_boxes(inputs, jobs, clip_rows, boxes);
  for (size_t i = 0; i < instances.size(); ++i) instances[i].blend_boxes.push_back(boxes[i]);
}

void bound_blends(const CookInputs& inputs, std::span<const MeshJob> jobs, const ProgressListener& listener,
                  Cooked& cooked) {
  StageProgress progress(listener, "blends", 1 + inputs.options.blends.size());
  std::vector<uint32_t> rows(1 + cooked.clips.size());
  std::iota(rows.begin(), rows.end(), 0);
  add_blend_boxes(inputs, jobs, rows, cooked.instances);
  progress.advance(1);
  for (const BlendSet& set : inputs.options.blends) {
    rows.clear();
    for (const uint32_t clip : set.clips) rows.push_back(1 + clip);
    add_blend_boxes(inputs, jobs, rows, cooked.instances);
    progress.advance(1);
  }
}

// The scene's clips are as the engine plays them, and the last of them are `seams`.
Cooked cook_as_played(const Scene& scene, std::span<const Seam> seams, const CookOptions& options, Warnings& warnings,
                      const ProgressListener& listener) {
  Stopwatch watch;
  const CookInputs inputs = make_inputs(scene, options);
  Cooked cooked{.options = options, .clips = inputs.timeline.clips};
  std::vector<MeshJob> jobs = list_jobs(scene, cooked);
  uint64_t indices = 0;
  for (const MeshJob& job : jobs) indices += job.primitive->indices.size();
  StageProgress clustering(listener, "meshlets", indices);
  const SceneMotion motion = options.boxes_only ? SceneMotion{scene} : sample_motion(scene);
  tbb::parallel_for(size_t{0}, jobs.size(), [&](size_t j) {
    make_meshlets(motion, options, jobs[j]);
    clustering.advance(jobs[j].primitive->indices.size());
  });
  check_size(cooked, jobs, inputs.timeline.rows);
  set_mesh_padding(scene, options.padding, jobs);
  cooked.times.meshlets = watch.lap();

  uint64_t meshlets = 0;
  for (const MeshJob& job : jobs) meshlets += job.meshlets.size();
  StageProgress bounding(listener, "bounds", meshlets * inputs.timeline.slices.size());
  tbb::parallel_for(size_t{0}, jobs.size(),
                    [&](size_t j) { bound_mesh(inputs, jobs[j], cooked.meshes[j], cooked.instances, bounding); });
  fold_seams(seams, cooked);
  bound_blends(inputs, jobs, listener, cooked);
  pad_rows(jobs, cooked);
  for (const CookedMesh& mesh : cooked.meshes) warn_of_unbounded(scene, mesh, warnings);
  warn_of_large_meshlets(cooked, warnings);
  cooked.times.bounds = watch.lap();
  return cooked;
}

}  // namespace

Cooked cook_scene(const Scene& scene, const CookOptions& options, Warnings& warnings,
                  const ProgressListener& listener) {
  if (options.root_motion.node == kNone && options.loops.empty())
    return cook_as_played(scene, {}, options, warnings, listener);
  // The caller's scene keeps its root motion, which the engine needs to extract.
  Scene played = scene;
  remove_root_motion(played, options.root_motion);
  const std::vector<Seam> seams = add_seams(played, options.loops);
  return cook_as_played(played, seams, options, warnings, listener);
}

}  // namespace cooker
