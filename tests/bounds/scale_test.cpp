// Scenes that are large in one way each.
#include <gtest/gtest.h>

#include "import/import.hpp"
#include "output/glb.hpp"
#include "support/bounded.hpp"
#include "support/rig.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

Scene through_a_file(const Scene& scene) { return import_file(ScratchFolder().write("a.glb", to_glb(scene))).scene; }

TEST(Scale, ChainOfTenThousandJoints) {
  Rig rig;
  uint32_t tip = kNone;
  for (int j = 0; j < 10'000; ++j) tip = rig.joint(tip, {.translation = {0.125, 0, 0}});
  rig.vertex({0, 0, 0}, {{0, 1}});
  rig.vertex({1250, 0, 0}, {{tip, 1}});
  rig.vertex({600, 1, 0}, {{0, 1}, {tip, 1}});
  rig.triangle(0, 1, 2);
  rig.turn(Rig::node_of(5000), {0, 0, 1}, {0, 1}, {0, 120});
  const Bounded bounded(through_a_file(rig.scene));
  EXPECT_NEAR(bounded.box().max.y, 625, 6);
  EXPECT_EQ(verify(bounded.scene, bounded.asset, 1).escapes, 0U);
}

TEST(Scale, FiftyThousandInstancesShareOneMesh) {
  Rig rig;
  for (const glm::vec3 position : {glm::vec3(0), glm::vec3(1, 0, 0), glm::vec3(0, 1, 0)}) rig.vertex(position);
  rig.triangle(0, 1, 2);
  for (int i = 1; i < 50'000; ++i) rig.scene.nodes.push_back({.rest = {.translation = {i, 0, 0}}, .mesh = 0});
  const Bounded bounded(through_a_file(rig.scene));
  EXPECT_EQ(bounded.asset.mesh_count(), 1U);
  ASSERT_EQ(bounded.asset.instance_count(), 50'000U);
  EXPECT_NEAR(bounded.asset.instance(49'999).boxes[0].max.x, 50'000, 0.01);
}

}  // namespace
}  // namespace cooker
