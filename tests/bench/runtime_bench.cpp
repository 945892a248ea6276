// Each baseline is compiled here, with the flags of the runtime itself.
#include <algorithm>
#include <bit>
#include <random>

#include <cglm/cglm.h>
#include <boundsmith/boundsmith.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include "bench/bench.hpp"
#include "kernels.hpp"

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
  float operator()(float extent) { return std::uniform_real_distribution(-extent, extent)(engine); }
  glm::vec3 point(float extent) { return {(*this)(extent), (*this)(extent), (*this)(extent)}; }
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

// What an engine would write by hand over the same structure of arrays: a plane at a time, in loops that compilers
// vectorise, and then the survivors.
uint32_t plain_cull(Field& field) {
  constexpr uint32_t kAtOnce = 1000;
  static_assert(Field::kCount % kAtOnce == 0);
  uint32_t count = 0;
  for (uint32_t first = 0; first < Field::kCount; first += kAtOnce) {
    std::array<uint32_t, kAtOnce> outside{};
    for (const Plane plane : field.frustum) {
      const float* x = &field.arrays[plane.normal.x < 0 ? 0 : 3][first];
      const float* y = &field.arrays[plane.normal.y < 0 ? 1 : 4][first];
      const float* z = &field.arrays[plane.normal.z < 0 ? 2 : 5][first];
      for (uint32_t i = 0; i < kAtOnce; ++i)
        outside[i] |= plane.normal.x * x[i] + plane.normal.y * y[i] + plane.normal.z * z[i] + plane.offset < 0 ? 1 : 0;
    }
    for (uint32_t i = 0; i < kAtOnce; ++i) {
      field.result[count] = first + i;
      count += 1 - outside[i];
    }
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

}  // namespace

void add_runtime_benchmarks(Ratios& ratios) {
  add<Crowd>("runtime/live_boxes", [](Crowd& crowd) {
    live_boxes(crowd.mesh, crowd.palettes, crowd.boxes);
    return crowd.boxes.data();
  });
  add<Crowd>("runtime/live_boxes_cglm", cglm_live_boxes);
  add<Field>("runtime/boxes", [](Field& field) { return cull_objects(field.objects, {field.frustum}, field.result); });
  add<Field>("runtime/boxes_cglm", cglm_cull);
  add<Field>("runtime/boxes_plain", plain_cull);
  add<Field>("runtime/sort", [](Field& field) {
    return sort_draws({field.centers, field.ids}, field.view, field.scratch, field.result);
  });
  add<Field>("runtime/sort_std", standard_sort);
  ratios.insert(ratios.end(), {{"runtime/live_boxes_cglm", "runtime/live_boxes", "at least 5"},
                               {"runtime/boxes_cglm", "runtime/boxes", "at least 20"},
                               {"runtime/boxes_plain", "runtime/boxes", "no target"},
                               {"runtime/sort_std", "runtime/sort", "at least 8"}});
}

}  // namespace bench
