#include <set>

#include <gtest/gtest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "bounds/clip/kernels.hpp"
#include "generator/samples.hpp"
#include "scene/restrict.hpp"
#include "support/bounded.hpp"
#include "support/random_rig.hpp"
#include "support/simd_targets.hpp"

namespace cooker {
namespace {

using boundsmith::Row;

Scene small_dragon() { return samples::dragon({1500, 26, 6}); }

Scene dragon_with(const std::string& clip) {
  Scene scene = small_dragon();
  std::erase_if(scene.clips, [&](const Clip& other) { return other.name != clip; });
  return scene;
}

TEST(Options, ToleranceSetsHowTightBoundsAre) {
  const Scene scene = dragon_with("Flap");
  const Verification fine =
      verify(scene, Bounded(scene, {.tolerance = 0.002, .cone_tolerance_degrees = 0.1}).asset, 16);
  const Verification coarse = verify(scene, Bounded(scene, {.tolerance = 0.5, .cone_tolerance_degrees = 20}).asset, 16);
  EXPECT_EQ(fine.escapes + coarse.escapes, 0U);
  EXPECT_LE(fine.radius.worst, 1.002);
  EXPECT_LE(fine.cone_degrees.worst, 0.1);
  EXPECT_GT(coarse.radius.worst, 1.01);
  EXPECT_LE(coarse.radius.worst, 1.5);
}

TEST(Options, TimeLimitLoosensBoundsAndKeepsThemSafe) {
  const Scene scene = dragon_with("Flap");
  for (const Method method : {Method::kChord, Method::kPaper}) {
    const Verification hurried = verify(scene, Bounded(scene, {.method = method, .time_limit_seconds = 0}).asset);
    EXPECT_EQ(hurried.escapes, 0U);
    EXPECT_GT(hurried.radius.mean, verify(scene, Bounded(scene, {.method = method}).asset).radius.mean);
  }
}

void expect_only_margin_covers(const Scene& scene, const Scene& played, CookOptions margin) {
  EXPECT_GT(verify(played, Bounded(scene).asset).escapes, 0U);
  for (const Method method : {Method::kChord, Method::kPaper}) {
    margin.method = method;
    EXPECT_EQ(verify(played, Bounded(scene, margin).asset).escapes, 0U);
  }
}

TEST(Options, AngleMarginCoversPerturbedRotations) {
  const Scene scene = dragon_with("Walk");
  Scene played = scene;
  Random random(1);
  for (Channel& channel : played.clips[0].channels) {
    if (channel.property != Property::kRotation) continue;
    const glm::quat error = glm::angleAxis(glm::radians(1.99), random.direction());
    for (size_t i = 0; i < channel.values.size(); i += 4) {
      float* v = &channel.values[i];
      const glm::quat q = glm::quat(v[3], v[0], v[1], v[2]) * error;
      std::copy_n(std::array{q.x, q.y, q.z, q.w}.begin(), 4, v);
    }
  }
  expect_only_margin_covers(scene, played, {.angle_margin_degrees = 2});
}

TEST(Options, PositionMarginCoversDisplacedJoints) {
  const Scene scene = dragon_with("Walk");
  Scene played = scene;
  Random random(2);
  // Each joint hands its place in the skin to a displaced child, so the errors do not add up along a limb.
  for (uint32_t& joint : played.skins[0].joints) {
    played.nodes.push_back({played.nodes[joint].name, joint, {.translation = 0.0199 * random.direction()}});
    joint = static_cast<uint32_t>(played.nodes.size() - 1);
  }
  expect_only_margin_covers(scene, played, {.position_margin = 0.02});
}

TEST(Options, TruncatedInfluencesNeedTheirOwnBounds) {
  const Scene scene = dragon_with("Flap");
  Scene truncated = scene;
  Warnings warnings;
  limit_influences(truncated, 1, warnings);
  EXPECT_GT(verify(truncated, Bounded(scene).asset).escapes, 0U);
  EXPECT_EQ(verify(truncated, Bounded(truncated).asset).escapes, 0U);
}

TEST(Options, MorphRangeWidensTheAnyPoseData) {
  Scene scene = samples::pufferfish();
  const Bounded usual(scene), wide(scene, {.morph_weight_min = -5, .morph_weight_max = 5});
  for (Node& node : scene.nodes) std::fill(node.morph_weights.begin(), node.morph_weights.end(), 5);
  const Bounded puffed(scene);
  const auto covers = [&](const Bounded& other) {
    return other.asset.mesh(0).bind_box.max.y >= puffed.asset.mesh(0).bind_box.max.y;
  };
  EXPECT_FALSE(covers(usual));
  EXPECT_TRUE(covers(wide));
}

TEST(Options, SlicesFollowARunningCharacter) {
  const Scene scene = dragon_with("Run");
  for (const Slicing slicing : {Slicing::kAtKeys, Slicing::kBySeconds}) {
    const Bounded sliced(scene, {.slicing = slicing, .slice_seconds = 0.1});
    const auto depth = [&](Row row) { return sliced.box(row).max.z - sliced.box(row).min.z; };
    EXPECT_EQ(verify(scene, sliced.asset).escapes, 0U);
    EXPECT_GT(depth(sliced.asset.row(0)), 10);
    EXPECT_LT(depth(sliced.asset.row(0, 0.5F)), depth(sliced.asset.row(0)) - 8);
    EXPECT_EQ(sliced.asset.row(0, -9), sliced.asset.row(0, 0));
    EXPECT_EQ(sliced.asset.row(0, 99), sliced.asset.row(0, sliced.asset.clip(0).end_time));
    EXPECT_EQ(sliced.asset.row(0, NAN), sliced.asset.row(0));
  }
}

TEST(Options, ClassesAreContiguousRanges) {
  const Bounded bounded(samples::dragon({4000, 26, 6}), {.class_radius_factor = 1.05, .class_cone_degrees = 60});
  const boundsmith::Mesh mesh = bounded.asset.mesh(0);
  std::array<uint32_t, 3> counts{};
  for (uint32_t m = 0; m < mesh.meshlets.size(); ++m) {
    const boundsmith::MeshletBound bound = meshlet_bounds(mesh, Row::kAllClips)[m];
    const bool narrow_in_clips = cone_sine(bound) <= std::sin(glm::radians(60.0));
    const bool narrow_in_blends = glm::degrees(bounded.cooked.meshes[0].meshlets[m].live.usual_cone) <= 60;
    const size_t expected = radius_factor(bound) > 1.05 ? 2 : narrow_in_clips || narrow_in_blends ? 0 : 1;
    EXPECT_EQ(expected, m < mesh.both_tests_count ? 0U : m < mesh.both_tests_count + mesh.frustum_only_count ? 1U : 2U);
    ++counts[expected];
  }
  EXPECT_GT(counts[0] * counts[1] * counts[2], 0U);
}

TEST(Determinism, BytesDoNotDependOnThreadsOrSimdTarget) {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 7);
  for (const Scene& scene : {small_dragon(), samples::pufferfish(), random_rig(3)}) {
    const auto cook_on = [&](int threads) {
      return tbb::task_arena(threads).execute([&] { return Bounded(scene).bytes; });
    };
    const std::string expected = cook_on(1);
    EXPECT_TRUE(cook_on(7) == expected);
    std::set<std::string> targets;
    boundsmith::on_every_simd_target([&] {
      EXPECT_TRUE(targets.insert(simd_target_name()).second);
      EXPECT_TRUE(cook_on(2) == expected);
    });
  }
}

}  // namespace
}  // namespace cooker
