// Object bounds, and culling them in batches.
#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "kernels.hpp"
#include "runtime/layouts.hpp"
#include "support/bounded.hpp"
#include "support/cameras.hpp"
#include "support/simd_targets.hpp"

namespace boundsmith {
namespace {

struct Crowd {
  Crowd(cooker::Random& random, uint32_t count) {
    for (uint32_t i = 0; i < count; ++i) {
      Box box = {{-1, -0.2F, -0.2F}, {1, 0.2F, 0.2F}};
      if (random.one_in(50)) box.max.y = random.one_in(2) ? NAN : kInfinity;
      const Bounds& added = bounds.emplace_back(make_bounds(box, narrow(random_affine(random, 10))));
      const auto floats = std::bit_cast<std::array<float, 16>>(added);
      for (size_t k = 0; k < 10; ++k) arrays[k].push_back(floats[6 + k]);
      layers.push_back(1U << random.below(3));
      hidden.push_back(random.one_in(10) ? 200 : 0);
    }
    const auto at = [&](size_t k) { return arrays[k].data(); };
    objects = {count, {at(0), at(1), at(2)}, {at(3), at(4), at(5)}, {at(6), at(7), at(8)},
               at(9), layers.data(),         hidden.data()};
  }

  std::vector<uint32_t> cull(const ObjectView& view, Range range = {}) const {
    std::vector<uint32_t> visible(std::min(range.count, objects.count));
    visible.resize(cull_objects(objects, view, visible, range));
    return visible;
  }

  std::vector<Bounds> bounds;
  std::array<std::vector<float>, 10> arrays;
  std::vector<uint32_t> layers;
  std::vector<uint8_t> hidden;
  Objects objects;
};

TEST(CullObjects, AgreesWithTheSingleTestsAndThePlainKernelOnEveryTarget) {
  cooker::Random random(4);
  const Crowd crowd(random, 1003);
  for (const Strategy strategy : {Strategy::kBox, Strategy::kSphereOnly, Strategy::kSphereFirst}) {
    const Camera camera(random, {}, 20);
    std::vector<uint32_t> expected, plain(1003);
    for (uint32_t i = 0; i < 1003; ++i) {
      if (crowd.hidden[i] == 0 && (crowd.layers[i] & 5) != 0 &&
          (strategy == Strategy::kSphereOnly || !is_outside(camera.frustum, crowd.bounds[i].world_box)) &&
          (strategy == Strategy::kBox || !is_outside(camera.frustum, crowd.bounds[i].world_sphere))) {
        expected.push_back(i);
      }
    }
    EXPECT_GT(expected.size(), 20U);
    EXPECT_LT(expected.size(), crowd.cull({{}, strategy, 5}).size());
    plain.resize(detail::plain::cull_objects({crowd.objects, detail::to_plane_set(camera.frustum), strategy, 5}, 0,
                                             1003, plain.data()));
    EXPECT_EQ(plain, expected);
    on_every_simd_target([&] {
      std::vector<uint32_t> joined;
      for (const Range range : {Range{0, 3}, Range{3, 500}, Range{503}}) {
        const std::vector<uint32_t> part = crowd.cull({camera.frustum, strategy, 5}, range);
        joined.insert(joined.end(), part.begin(), part.end());
      }
      EXPECT_EQ(joined, expected);
    });
  }
}

TEST(CullObjects, LightReachesOnlyWhatItOverlaps) {
  cooker::Random random(5);
  Crowd crowd(random, 300);
  crowd.objects.hidden = nullptr;
  const Sphere light = {{1, 2, 3}, 6};
  std::vector<uint32_t> expected;
  for (uint32_t i = 0; i < 300; ++i) {
    if (overlaps(crowd.bounds[i].world_box, light)) expected.push_back(i);
  }
  EXPECT_LT(expected.size(), 150U);
  EXPECT_EQ(crowd.cull({.reach = light}), expected);
}

TEST(CullObjects, RefusesAShortBufferOrAMissingArray) {
  cooker::Random random(6);
  Crowd crowd(random, 10);
  std::vector<uint32_t> visible(10, 77);
  EXPECT_EQ(cull_objects(crowd.objects, {}, std::span(visible).first(9)), kBadArguments);
  crowd.objects.sphere_radius = nullptr;
  EXPECT_EQ(cull_objects(crowd.objects, {.strategy = Strategy::kSphereFirst}, visible), kBadArguments);
  EXPECT_EQ(visible, std::vector<uint32_t>(10, 77));
}

void expect_near(const Box& a, const Box& b) {
  EXPECT_LT(glm::distance(widen(a.min), widen(b.min)) + glm::distance(widen(a.max), widen(b.max)), 1e-3);
}

TEST(LiveBox, HoldsForAnyPaletteInEveryLayoutOnEveryTarget) {
  const cooker::Bounded dragon(cooker::samples::dragon({1000, 27, 2}));
  const Mesh mesh = dragon.asset.mesh(0);
  cooker::Random random(7);
  std::vector<Mat4> matrices(27);
  std::vector<glm::dmat4> exact(27);
  for (size_t j = 0; j < 27; ++j) {
    matrices[j] = narrow(random_affine(random, 2));
    exact[j] = widen(matrices[j]);
  }
  const Palette usual = to_palette(matrices);
  Box plain;
  detail::plain::live_boxes(mesh.joint_boxes, {&usual, 1}, &plain);
  const Mat4 entity_from_world = narrow(random_affine(random, 5));
  const Box in_entity = live_box(mesh, usual, entity_from_world);
  for (const glm::dvec3& point : cooker::skin_vertices(dragon.scene.meshes[0].primitives[0], exact, {})) {
    EXPECT_TRUE(contains(plain, narrow(point)));
    EXPECT_TRUE(contains(in_entity, narrow(glm::dvec3(widen(entity_from_world) * glm::dvec4(point, 1)))));
  }
  expect_near(live_box(mesh, usual, Mat4()), plain);
  on_every_simd_target([&] {
    for (const MatrixLayout layout : {MatrixLayout::kColumns4x4, MatrixLayout::kRows3x4, MatrixLayout::kColumns4x3}) {
      const std::vector<float> floats = in_layout(matrices, layout);
      const std::vector<Palette> palettes(7, {floats.data(), 27, layout});
      std::vector<Box> boxes(7);
      live_boxes(mesh, palettes, boxes);
      for (const Box& box : boxes) expect_near(box, plain);
    }
  });
}

TEST(LiveBox, NanOrAShortPaletteIsUnbounded) {
  const cooker::Bounded dragon(cooker::samples::dragon({1000, 26, 2}));
  const Mesh mesh = dragon.asset.mesh(0);
  on_every_simd_target([&] {
    for (const JointBox& spoiled : mesh.joint_boxes) {
      std::vector<Mat4> matrices(26);
      matrices[spoiled.joint].columns[spoiled.joint % 4].y = NAN;
      const std::vector<Palette> palettes(5, to_palette(matrices));
      std::vector<Box> boxes(5);
      live_boxes(mesh, palettes, boxes);
      for (const Box& box : boxes) EXPECT_EQ(box.max.x, kInfinity);
    }
  });
  const Mat4 one;
  EXPECT_EQ(live_box(mesh, to_palette({&one, 1})).max.x, kInfinity);
}

TEST(Policy, ChoosesWhereBoundsComeFrom) {
  const cooker::Bounded dragon(cooker::samples::dragon({1000, 26, 2}));
  const Instance instance = dragon.asset.instance(0);
  const Mesh mesh = dragon.asset.mesh(instance.mesh);
  const Mat4 moved = narrow(glm::translate(glm::dmat4(1), {100, 0, 0}));
  const std::vector<Mat4> matrices(26, moved);
  const Row run = dragon.asset.row(dragon.asset.find_clip("Run"));
  const auto bounds = [&](Policy policy) {
    return make_bounds(instance, mesh, {policy, moved, run, to_palette(matrices)});
  };
  expect_near(bounds(Policy::kBindPose).local_box, mesh.bind_box);
  expect_near(bounds(Policy::kClip).world_box, transform(moved, clip_box(instance, run)));
  EXPECT_NEAR(bounds(Policy::kLiveJoints).world_sphere.center.x, 200, 0.1);
  EXPECT_EQ(bounds(Policy::kNeverCull).world_sphere.radius, kInfinity);
  EXPECT_NEAR(bounds(Policy::kNeverCull).world_sphere.center.x, 100, 0.1);
}

}  // namespace
}  // namespace boundsmith
