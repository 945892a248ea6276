// Most tests rest on `verify`, so these show that it notices each kind of bound being too small.
#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "support/bounded.hpp"

namespace cooker {
namespace {

void expect_caught(const std::function<void(Cooked&)>& shrink, const std::string& message, Slicing slicing = {}) {
  const Bounded dragon(samples::dragon({1500, 26, 4}), {.slicing = slicing});
  EXPECT_EQ(dragon.verify_after([](Cooked&) {}, 1).escapes, 0U);
  const std::string text = to_text(dragon.verify_after(shrink, 1));
  EXPECT_NE(text.find(message), std::string::npos) << text;
}

TEST(Verify, CatchesASmallRadiusFactor) {
  const auto shrink = [](Cooked& cooked) {
    constexpr uint16_t kOne = 0x3C00;
    for (CookedMeshlet& meshlet : cooked.meshes[0].meshlets) meshlet.rows[1].radius_factor = kOne;
  };
  expect_caught(shrink, "outside the radius");
}

TEST(Verify, CatchesANarrowCone) { expect_caught(shrink_cones, "outside the cone"); }

TEST(Verify, CatchesASmallClipBox) { expect_caught(shrink_clip_boxes, "outside the clip box"); }

TEST(Verify, CatchesSmallJointBoxes) {
  const auto shrink = [](Cooked& cooked) {
    for (CookedJointBox& box : cooked.meshes[0].joint_boxes) box.half_size *= 0.98F;
  };
  expect_caught(shrink, "outside the live box");
}

TEST(Verify, CatchesSmallInfluences) {
  const auto shrink = [](Cooked& cooked) {
    for (CookedMeshlet& meshlet : cooked.meshes[0].meshlets) {
      for (CookedInfluence& influence : meshlet.influences) influence.max_weight /= 20;
    }
  };
  expect_caught(shrink, "outside the any-pose sphere");
}

TEST(Verify, CatchesSlicesInTheWrongOrder) {
  const auto reverse = [](Cooked& cooked) {
    std::vector<CookedBox>& rows = cooked.instances[0].rows;
    std::reverse(rows.begin() + cooked.clips[0].first_slice_row, rows.end());
  };
  expect_caught(reverse, "outside the clip box", Slicing::kAtKeys);
}

TEST(Verify, RefusesOtherGeometryAndLostTriangles) {
  Bounded fish(samples::pufferfish());
  EXPECT_THROW(fish.verify_after([](Cooked& cooked) {
    CookedMeshlet& meshlet = cooked.meshes[0].meshlets[0];
    std::swap(meshlet.triangles[0], meshlet.triangles[1]);
  }),
               AssetError);
  fish.scene.meshes[0].primitives[0].positions[0].x += 1e-3F;
  EXPECT_THROW(verify(fish.scene, fish.asset), AssetError);
}

}  // namespace
}  // namespace cooker
