// Each baseline is compiled here, with the flags of the runtime itself.
#include <algorithm>
#include <bit>
#include <memory>
#include <random>

#include <cglm/cglm.h>
#include <boundsmith/boundsmith.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include "bench/bench.hpp"
#include "cook/cook.hpp"
#include "generator/samples.hpp"
#include "kernels.hpp"
#include "output/bounds_file.hpp"
#include "scene/pose.hpp"

namespace bench {
namespace {

using namespace boundsmith;

template <typename Data, typename Body>
void add(const char* name, Body body) {
  benchmark::RegisterBenchmark(name, [body](benchmark::State& state) {
    Data data;
    while (state.KeepRunning()) {
      benchmark::DoNotOptimize(body(data));
      benchmark::ClobberMemory();
    }
  })->Unit(benchmark::kMicrosecond);
}

struct Random {
  float operator()(float reach) { return std::uniform_real_distribution(-reach, reach)(engine); }
  glm::vec3 point(float reach) { return {(*this)(reach), (*this)(reach), (*this)(reach)}; }
  std::mt19937 engine{1};
};

Frustum camera() {
  return make_frustum(std::bit_cast<Mat4>(glm::perspectiveRH_ZO(1.0F, 16.0F / 9, 0.1F, 200.0F)),
                      DepthRange::kZeroToOne);
}

struct Crowd {
  static constexpr uint32_t kInstances = 1000, kJoints = 22;

  Crowd() {
    Random random;
    for (uint32_t j = 0; j < kJoints; ++j) {
      const glm::vec3 center = random.point(1), half = glm::abs(random.point(0.3F));
      joints.push_back({std::bit_cast<Vec3>(center), j, std::bit_cast<Vec3>(half)});
      corners.push_back({std::bit_cast<Vec3>(center - half), std::bit_cast<Vec3>(center + half)});
    }
    for (Mat4& matrix : matrices)
      matrix =
          std::bit_cast<Mat4>(glm::rotate(glm::translate(glm::mat4(1), random.point(50)), random(3), random.point(1)));
    for (size_t i = 0; i < kInstances; ++i)
      palettes.push_back(to_palette(std::span(matrices).subspan(i * kJoints, kJoints)));
    mesh.joint_boxes = joints;
  }

  std::vector<JointBox> joints;
  std::vector<Box> corners, boxes = std::vector<Box>(kInstances);
  std::vector<Mat4> matrices = std::vector<Mat4>(size_t{kInstances} * kJoints);
  std::vector<Palette> palettes;
  Mesh mesh;
};

vec3* as_cglm(Box& box) { return reinterpret_cast<vec3*>(&box); }

Box* cglm_live_boxes(Crowd& crowd) {
  for (size_t i = 0; i < Crowd::kInstances; ++i) {
    vec3 all[2], one[2];
    glm_aabb_invalidate(all);
    for (size_t j = 0; j < Crowd::kJoints; ++j) {
      glm_aabb_transform(as_cglm(crowd.corners[j]), reinterpret_cast<vec4*>(&crowd.matrices[i * Crowd::kJoints + j]),
                         one);
      glm_aabb_merge(all, one, all);
    }
    crowd.boxes[i] = std::bit_cast<Box>(all);
  }
  return crowd.boxes.data();
}

// Objects all around the camera, in no order.
struct Field {
  static constexpr uint32_t kCount = 100'000;

  Field() {
    Random random;
    for (uint32_t i = 0; i < kCount; ++i) {
      const glm::vec3 center = random.point(100), half = glm::abs(random.point(2));
      boxes.push_back({std::bit_cast<Vec3>(center - half), std::bit_cast<Vec3>(center + half)});
      centers.push_back(std::bit_cast<Vec3>(center));
      ids.push_back(i * 2654435761U);
      for (int axis = 0; axis < 3; ++axis) {
        arrays[axis].push_back(center[axis] - half[axis]);
        arrays[3 + axis].push_back(center[axis] + half[axis]);
      }
    }
    objects = {kCount,
               {arrays[0].data(), arrays[1].data(), arrays[2].data()},
               {arrays[3].data(), arrays[4].data(), arrays[5].data()}};
  }

  alignas(16) Frustum frustum = camera();
  std::vector<Box> boxes;
  std::vector<float> arrays[6];
  Objects objects;
  std::vector<Vec3> centers;
  std::vector<uint32_t> ids, result = std::vector<uint32_t>(kCount);
  std::vector<uint64_t> scratch = std::vector<uint64_t>(sort_scratch_size(kCount));
  struct Item {
    float depth;
    uint32_t id, index;
  };
  std::vector<Item> items = std::vector<Item>(kCount);
  SortView view = {{1, 2, 3}, {0.6F, 0, -0.8F}};
};

uint32_t cglm_cull(Field& field) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < Field::kCount; ++i) {
    if (glm_aabb_frustum(as_cglm(field.boxes[i]), reinterpret_cast<vec4*>(&field.frustum))) field.result[count++] = i;
  }
  return count;
}

uint32_t standard_sort(Field& field) {
  for (uint32_t i = 0; i < Field::kCount; ++i) {
    field.items[i] = {detail::dot(detail::sub(field.centers[i], field.view.eye), field.view.forward), field.ids[i], i};
  }
  std::sort(field.items.begin(), field.items.end(),
            [](const auto& a, const auto& b) { return a.depth != b.depth ? a.depth > b.depth : a.id < b.id; });
  return field.items[0].index;
}

// Enough running dragons, in and around the view, to make 400,000 meshlets.
struct Herd {
  Herd() {
    const cooker::Scene scene = cooker::samples::dragon({300'000, 40, 8});
    cooker::Warnings warnings;
    static const std::string kBytes = cooker::to_bounds_file(scene, cooker::cook_scene(scene, {}, warnings));
    const Asset asset = cooker::open_bounds(kBytes, "dragon");
    mesh = asset.mesh(0);
    row = asset.row(2);
    visible.resize(mesh.meshlets.size());
    Random random;
    for (size_t total = 0; total < 400'000; total += mesh.meshlets.size()) {
      const glm::dmat4 place =
          glm::rotate(glm::translate(glm::mat4(1), glm::vec3(random(30), 0, random(20) - 25)), random(3), {0, 1, 0});
      const cooker::Pose pose = cooker::sample_pose(scene, scene.clips[2], 1 + random(1));
      std::vector<Mat4>& palette = palettes.emplace_back();
      for (const glm::dmat4& m :
           cooker::palette_of(scene, pose, asset.instance(0).source_node, scene.meshes[0].primitives[0])) {
        palette.push_back(std::bit_cast<Mat4>(glm::mat4(place * m)));
      }
    }
  }

  uint32_t cull(Row which) {
    uint32_t count = 0;
    for (const std::vector<Mat4>& palette : palettes)
      count += cull_meshlets(mesh, which, to_palette(palette), view, visible);
    return count;
  }

  // The runtime's own loop without SIMD, which also prepares each joint once and leaves a meshlet at its first failed
  // test.
  uint32_t cull_plainly() {
    const detail::PlaneSet planes = detail::to_plane_set(frustum);
    uint32_t count = 0;
    for (const std::vector<Mat4>& palette : palettes) {
      count += detail::plain::cull_meshlets(
          {mesh, meshlet_bounds(mesh, row).data(), to_palette(palette), planes, view.eye, 1, false}, 0,
          static_cast<uint32_t>(visible.size()), visible.data());
    }
    return count;
  }

  Frustum frustum = camera();
  MeshletView view = {frustum, {0, 0, 0, 1}, FrontFace::kAlongNormal};
  Mesh mesh;
  Row row;
  std::vector<std::vector<Mat4>> palettes;
  std::vector<uint32_t> visible;
};

}  // namespace

void add_runtime_benchmarks(Ratios& ratios) {
  add<Crowd>("runtime/live_boxes", [](Crowd& crowd) {
    live_boxes(crowd.mesh, crowd.palettes, crowd.boxes);
    return crowd.boxes.data();
  });
  add<Crowd>("runtime/live_boxes_cglm", cglm_live_boxes);
  add<Field>("runtime/boxes", [](Field& field) { return cull_objects(field.objects, {field.frustum}, field.result); });
  add<Field>("runtime/boxes_cglm", cglm_cull);
  add<Field>("runtime/sort", [](Field& field) {
    return sort_draws({field.centers, field.ids}, field.view, field.scratch, field.result);
  });
  add<Field>("runtime/sort_std", standard_sort);
  add<Herd>("runtime/meshlets", [](Herd& herd) { return herd.cull(herd.row); });
  add<Herd>("runtime/meshlets_any_pose", [](Herd& herd) { return herd.cull(Row::kAnyPose); });
  add<Herd>("runtime/meshlets_plain", [](Herd& herd) { return herd.cull_plainly(); });
  ratios.insert(ratios.end(), {{"runtime/live_boxes_cglm", "runtime/live_boxes", "at least 5"},
                               {"runtime/boxes_cglm", "runtime/boxes", "at least 20"},
                               {"runtime/sort_std", "runtime/sort", "at least 8"},
                               {"runtime/meshlets_plain", "runtime/meshlets", "at least 4"},
                               {"runtime/meshlets_any_pose", "runtime/meshlets", "no target"}});
}

}  // namespace bench
