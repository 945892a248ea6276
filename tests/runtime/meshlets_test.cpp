// Meshlet culling against the truth for each triangle.
#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "kernels.hpp"
#include "output/bounds_file.hpp"
#include "runtime/layouts.hpp"
#include "support/bounded.hpp"
#include "support/cameras.hpp"
#include "support/rig.hpp"
#include "support/simd_targets.hpp"

namespace boundsmith {
namespace {

std::vector<uint32_t> survivors(const Mesh& mesh, Row row, std::span<const Mat4> palette, const MeshletView& view,
                                Range range = {}) {
  std::vector<uint32_t> visible(mesh.meshlets.size());
  visible.resize(cull_meshlets(mesh, row, to_palette(palette), view, visible, range));
  return visible;
}

// A random moment of the first instance, under a random root transform. For Row::kAnyPose each joint is then pushed
// about.
struct Shot {
  Shot(const cooker::Scene& scene, const Asset& asset, cooker::Random& random) {
    const uint32_t clip = random.below(asset.clip_count());
    const auto time = static_cast<float>(random.between(0, asset.clip(clip).end_time));
    row = std::array{Row::kAllClips, asset.row(clip), asset.row(clip, time), Row::kAnyPose}[random.below(4)];
    const cooker::Pose pose =
        sample_pose(scene, scene.clips[clip], time, static_cast<cooker::RotationBlend>(random.below(2)));
    const cooker::Primitive& primitive = scene.meshes[0].primitives[0];
    const uint32_t node = asset.instance(0).source_node;
    std::vector<glm::dmat4> exact = palette_of(scene, pose, node, primitive);
    size = 2.0 * asset.mesh(0).bind_sphere.radius;
    const glm::dmat4 root = random_affine(random, 50 * size);
    for (glm::dmat4& matrix : exact) {
      matrix = root * matrix;
      if (row == Row::kAnyPose)
        matrix[static_cast<int>(random.below(4))] += glm::dvec4(random.vector(0.05 * std::min(size, 1.0)), 0);
    }
    palette = cooker::to_floats(exact);
    points = skin_vertices(primitive, exact, pose.morph_weights[node]);
    front_face = random.one_in(2) ? FrontFace::kAgainstNormal : FrontFace::kAlongNormal;
  }

  bool shows(const Mesh& mesh, uint32_t meshlet, const Camera& camera) const {
    const MeshletRange& range = mesh.meshlet_ranges[meshlet];
    for (const uint32_t corners : mesh.meshlet_triangles.subspan(range.first_triangle, range.triangle_count)) {
      const auto at = [&](int shift) {
        return points[mesh.meshlet_vertices[range.first_vertex + (corners >> shift & 0xFF)]];
      };
      const double winding = camera.winding(at(0), at(8), at(16)) * (front_face == FrontFace::kAgainstNormal ? -1 : 1);
      const bool has_area = glm::length(glm::cross(at(8) - at(0), at(16) - at(0))) > 1e-9 * size * size;
      if (has_area && winding > 0 && (camera.beyond(at(0)) & camera.beyond(at(8)) & camera.beyond(at(16))) == 0)
        return true;
    }
    return false;
  }

  Row row;
  double size;
  std::vector<Mat4> palette;
  std::vector<glm::dvec3> points;
  FrontFace front_face;
};

struct Tally {
  size_t dropped = 0, by_frustum = 0, by_cone = 0;
};

Tally try_cameras(const cooker::Scene& scene, const Asset& asset, uint32_t shots) {
  Tally tally;
  cooker::Random random(shots);
  const Mesh mesh = asset.mesh(0);
  for (uint32_t i = 0; i < shots; ++i) {
    const Shot shot(scene, asset, random);
    const Camera camera(random, shot.points[random.below(shot.points.size())], shot.size);
    const std::vector<uint32_t> kept =
        survivors(mesh, shot.row, shot.palette, {camera.frustum, camera.eye, shot.front_face, camera.mirrored});
    const size_t in_frustum = survivors(mesh, shot.row, shot.palette, {camera.frustum}).size();
    tally.by_frustum += mesh.meshlets.size() - in_frustum;
    tally.by_cone += in_frustum - kept.size();
    for (uint32_t m = 0; m < mesh.meshlets.size(); ++m)
      tally.dropped += !std::binary_search(kept.begin(), kept.end(), m) && shot.shows(mesh, m, camera) ? 1 : 0;
  }
  return tally;
}

const cooker::CookOptions kSliced = {.meshlets = {16, 16}, .slicing = cooker::Slicing::kAtKeys};

TEST(CullMeshlets, NeverDropsAVisibleTriangleOfTheDragon) {
  const cooker::Bounded dragon(cooker::samples::dragon({2000, 26, 4}), kSliced);
  const Tally tally = try_cameras(dragon.scene, dragon.asset, cooker::seed_count(200));
  EXPECT_EQ(tally.dropped, 0U);
  EXPECT_GT(tally.by_frustum, 1000U);
  EXPECT_GT(tally.by_cone, 300U);

  cooker::Cooked small_spheres = dragon.cooked, narrow_cones = dragon.cooked;
  for (cooker::CookedMeshlet& meshlet : small_spheres.meshes[0].meshlets) meshlet.sphere.radius *= 0.7F;
  for (cooker::CookedMeshlet& meshlet : narrow_cones.meshes[0].meshlets) {
    for (cooker::CookedBound& row : meshlet.rows) row.cone_sine /= 2;
  }
  for (const cooker::Cooked* wrong : {&small_spheres, &narrow_cones}) {
    const std::string bytes = to_bounds_file(dragon.scene, *wrong);
    EXPECT_GT(try_cameras(dragon.scene, cooker::open_bounds(bytes, "wrong"), 100).dropped, 0U);
  }
}

TEST(CullMeshlets, NeverDropsAVisibleTriangleOfARandomRig) {
  size_t by_cone = 0;
  for (uint32_t seed = 0; seed < cooker::seed_count(20); ++seed) {
    const cooker::Bounded rig(cooker::random_rig(seed), kSliced);
    const Tally tally = try_cameras(rig.scene, rig.asset, 100 + seed % 50);
    EXPECT_EQ(tally.dropped, 0U) << "seed " << seed;
    by_cone += tally.by_cone;
  }
  EXPECT_GT(by_cone, 100U);
}

// A mirror's pass draws the world through a reflected view, and flips the front face so that the same sides show.
TEST(CullMeshlets, UsualPlanarReflectionLeavesMirroredOff) {
  const cooker::Bounded dragon(cooker::samples::dragon({2000, 26, 2}), kSliced);
  const Mesh mesh = dragon.asset.mesh(0);
  cooker::Random random(5);
  size_t culled = 0, dropped = 0, dropped_if_mirrored = 0;
  for (int trial = 0; trial < 20; ++trial) {
    Shot shot(dragon.scene, dragon.asset, random);
    Camera camera(random, shot.points[0], 3 * shot.size);
    if (camera.mirrored || camera.eye.w == 0) continue;
    // The floor is level with the first vertex, which therefore stays in view.
    const glm::dmat4 reflection = glm::scale(glm::translate(glm::dmat4(1), {0, 2 * shot.points[0].y, 0}), {1, -1, 1});
    camera.clip_from_world *= reflection;
    const Frustum frustum = make_frustum(narrow(camera.clip_from_world), DepthRange::kZeroToOne);
    const Vec3 eye = narrow(glm::dvec3(reflection * glm::dvec4(camera.eye.x, camera.eye.y, camera.eye.z, 1)));
    shot.front_face = FrontFace::kAgainstNormal;  // What the flipped rasteriser keeps.
    for (const bool mirrored : {false, true}) {
      const std::vector<uint32_t> kept = survivors(
          mesh, shot.row, shot.palette, {frustum, {eye.x, eye.y, eye.z, 1}, FrontFace::kAlongNormal, mirrored});
      for (uint32_t m = 0; m < mesh.meshlets.size(); ++m) {
        if (std::binary_search(kept.begin(), kept.end(), m)) continue;
        culled += mirrored ? 0 : 1;
        (mirrored ? dropped_if_mirrored : dropped) += shot.shows(mesh, m, camera) ? 1 : 0;
      }
    }
  }
  EXPECT_EQ(dropped, 0U);
  EXPECT_GT(culled, 0U);
  EXPECT_GT(dropped_if_mirrored, 0U);
}

cooker::Scene one_triangle() {
  cooker::Rig rig;
  for (const glm::vec3& corner : {glm::vec3(1, 0, 0), glm::vec3(-1, 0, 0), glm::vec3(0, 1, 0)}) rig.vertex(corner);
  rig.triangle(0, 1, 2);
  return rig.scene;
}

TEST(CullMeshlets, UnevenScaleKeepsSpheresAsEllipsoids) {
  const cooker::Bounded plank(one_triangle());
  const std::vector<Mat4> stretched = {narrow(glm::scale(glm::dmat4(1), {50, 1, 1}))};
  on_every_simd_target([&] {
    for (const Row row : {Row::kAllClips, Row::kAnyPose}) {
      for (const float height : {0.99F, 1.5F}) {
        const Plane above = {{0, 1, 0}, -height};
        EXPECT_EQ(survivors(plank.asset.mesh(0), row, stretched, {{&above, 1}}).size(), height < 1 ? 1U : 0U);
      }
    }
  });
}

TEST(CullMeshlets, EveryTargetAndEverySplitAgreesWithThePlainKernel) {
  const cooker::Bounded dragon(cooker::samples::dragon({4000, 26, 4}), kSliced);
  const Mesh mesh = dragon.asset.mesh(0);
  const auto count = static_cast<uint32_t>(mesh.meshlets.size());
  cooker::Random random(8);
  for (int trial = 0; trial < 30; ++trial) {
    const Shot shot(dragon.scene, dragon.asset, random);
    const Camera camera(random, shot.points[0], shot.size);
    std::vector<uint32_t> plain(count);
    plain.resize(detail::plain::cull_meshlets({mesh, meshlet_bounds(mesh, shot.row), to_palette(shot.palette),
                                               detail::to_plane_set(camera.frustum), camera.eye, 1},
                                              0, count, plain.data()));
    on_every_simd_target([&] {
      const MeshletView view = {camera.frustum, camera.eye, FrontFace::kAlongNormal};
      const uint32_t split = random.below(count);
      std::vector<uint32_t> joined = survivors(mesh, shot.row, shot.palette, view, {0, split});
      for (const uint32_t m : survivors(mesh, shot.row, shot.palette, view, {split})) joined.push_back(m);
      EXPECT_EQ(joined, plain);
      for (const MatrixLayout layout : {MatrixLayout::kRows3x4, MatrixLayout::kColumns4x3}) {
        const std::vector<float> floats = in_layout(shot.palette, layout);
        const Palette palette = {floats.data(), static_cast<uint32_t>(shot.palette.size()), layout};
        joined.resize(count);
        joined.resize(cull_meshlets(mesh, shot.row, palette, view, joined));
        EXPECT_EQ(joined, plain);
      }
    });
  }
}

TEST(CullMeshlets, StretchThatOverflowsKeepsTheMeshlet) {
  const cooker::Bounded plank(one_triangle());
  // The product of the second column and the third is infinity minus infinity.
  const Mat4 huge = {{{1, 0, 0, 0}, {0, 1e20F, 1e20F, 0}, {0, -1e20F, 1e20F, 0}, {0, 0, 0, 1}}};
  const Plane above = {{0, 1, 0}, -1e19F};
  for (const Row row : {Row::kAllClips, Row::kAnyPose}) {
    EXPECT_GT(meshlet_sphere(plank.asset.mesh(0), 0, row, to_palette({&huge, 1})).radius, 1e19F);
    on_every_simd_target([&] { EXPECT_EQ(survivors(plank.asset.mesh(0), row, {&huge, 1}, {{&above, 1}}).size(), 1U); });
  }
}

TEST(CullMeshlets, MorphWeightsWithoutALiveBoundKeepEverything) {
  const cooker::Bounded fish(cooker::samples::pufferfish());
  Mesh mesh = fish.asset.mesh(0);
  mesh.live_meshlets = {};
  ASSERT_GT(mesh.morph_target_count, 0U);
  const std::vector<float> weights(mesh.morph_target_count, 1000);
  const Mat4 identity;
  const Palette morphed = to_palette({&identity, 1}, weights), unknown = to_palette({&identity, 1});
  const Plane beyond_the_range = {{1, 0, 0}, -10};
  const MeshletView view = {{&beyond_the_range, 1}};
  std::vector<uint32_t> visible(mesh.meshlets.size());
  EXPECT_EQ(cull_meshlets(mesh, Row::kAnyPose, unknown, view, visible), 0U);
  EXPECT_EQ(cull_meshlets(mesh, Row::kAnyPose, morphed, view, visible), visible.size());
  EXPECT_EQ(meshlet_sphere(mesh, 0, Row::kAnyPose, morphed).radius, kInfinity);
}

TEST(CullMeshlets, WhatIsUncertainStaysVisible) {
  cooker::Scene scene = cooker::samples::dragon({4000, 26, 2});
  const cooker::Bounded dragon(scene, kSliced);
  for (cooker::Material& material : scene.materials) material.double_sided = true;
  const cooker::Bounded double_sided(scene, kSliced);
  const Mesh mesh = dragon.asset.mesh(0);
  const size_t all = mesh.meshlets.size();
  const Plane far_away = {{1, 0, 0}, -100};
  const MeshletView cones = {{}, {0, 0, 20, 1}, FrontFace::kAlongNormal}, frustum = {{&far_away, 1}};
  const auto scaled = [](double y) { return std::vector<Mat4>(26, narrow(glm::scale(glm::dmat4(1), {1, y, 1}))); };
  on_every_simd_target([&] {
    EXPECT_LT(survivors(mesh, Row::kAllClips, scaled(1), cones).size(), all);
    EXPECT_EQ(survivors(double_sided.asset.mesh(0), Row::kAllClips, scaled(1), cones).size(), all);
    EXPECT_EQ(survivors(mesh, Row::kAllClips, scaled(0), cones).size(), all);
    EXPECT_EQ(survivors(mesh, Row::kAllClips, scaled(1), {{}, {NAN, 0, 20, 1}, FrontFace::kAgainstNormal}).size(), all);
    for (const Row row : {Row::kAllClips, Row::kAnyPose}) {
      EXPECT_EQ(survivors(mesh, row, scaled(0), frustum).size(), 0U);
      EXPECT_EQ(survivors(mesh, row, scaled(NAN), frustum).size(), all);
      EXPECT_EQ(survivors(mesh, row, {}, frustum).size(), all);
    }
  });
}

}  // namespace
}  // namespace boundsmith
