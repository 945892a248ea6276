// Most tests rest on `verify`, so these show that it notices each kind of bound being too small.
#include <gtest/gtest.h>
#include <tbb/task_arena.h>

#include "generator/samples.hpp"
#include "support/bounded.hpp"
#include "support/expect.hpp"
#include "support/rig.hpp"
#include "verify/any_pose_check.hpp"

namespace cooker {
namespace {

void expect_caught(const std::function<void(Cooked&)>& shrink, const std::string& message, Slicing slicing = {}) {
  const Bounded dragon(samples::dragon({1500, 26, 4}), {.slicing = slicing});
  EXPECT_EQ(dragon.verify_after([](Cooked&) {}, 1).escapes, 0U);
  EXPECT_TRUE(mentions(to_text(dragon.verify_after(shrink, 1)), message));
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
    cooked.meshes[0].mesh_from_typical.clear();  // Without a live bound, the influences stand in.
    for (CookedMeshlet& meshlet : cooked.meshes[0].meshlets) {
      for (CookedInfluence& influence : meshlet.influences) influence.max_weight /= 20;
    }
  };
  expect_caught(shrink, "outside the any-pose sphere");
}

// The file's cones are right for the joint alone, but the model's vertices also follow another one.
TEST(Verify, CatchesATriangleThatFacesTheEyeInAnyPose) {
  Rig rig;
  const uint32_t root = rig.joint(kNone), tip = rig.joint(root);
  for (const glm::vec3& corner : {glm::vec3(0, 0, 0), glm::vec3(1, 0, 0), glm::vec3(0, 1, 0)})
    rig.vertex(corner, {{root, 1.0F}});
  rig.triangle(0, 1, 2);
  Bounded flat(rig.scene);
  EXPECT_EQ(verify(flat.scene, flat.asset).escapes, 0U);

  Primitive& primitive = flat.scene.meshes[0].primitives[0];
  primitive.joints[Rig::kInfluences + 1] = tip;
  primitive.weights[Rig::kInfluences] = 0.98F;
  primitive.weights[Rig::kInfluences + 1] = 0.02F;
  EXPECT_TRUE(mentions(to_text(verify(flat.scene, flat.asset)), "a triangle faces the eye"));
}

// The same fault also leaves the sphere, and those escapes would crowd this one out of the few that `verify` shows.
TEST(Verify, CatchesAMeshletThatAPlaneCullsInAnyPose) {
  Bounded fish(samples::pufferfish());
  const auto complaints = [&] {
    std::string text;
    Dice dice(1);
    pose_instance(make_subject(fish.scene, fish.asset), sample_pose(fish.scene, Clip(), 0), 0, Precision::kFloats,
                  [&](const Posed& posed) {
                    check_any_pose_culling(posed, dice, [&](const std::string& what) { text += what + '\n'; });
                  });
    return text;
  };
  EXPECT_EQ(complaints(), "");
  for (Primitive& primitive : fish.scene.meshes[0].primitives) {
    for (glm::vec3& position : primitive.positions) position *= 3.0F;
  }
  EXPECT_TRUE(mentions(complaints(), "by a plane that a vertex is inside"));
}

TEST(Verify, PlaysOnlyTheChosenClipsAndKeepsToItsBudget) {
  const Bounded dragon(samples::dragon({1500, 26, 4}));
  ASSERT_GT(dragon.scene.clips.size(), 1U);
  double last_done = 0;
  const Verification all = verify(dragon.scene, dragon.asset, {.work = 2e6});
  const Verification one = tbb::task_arena(1).execute([&] {
    return verify(dragon.scene, dragon.asset,
                  {.work = 2e6, .clips = {{1}}, .listener = [&](std::string_view, double done) { last_done = done; }});
  });
  EXPECT_LT(all.poses, 200U);
  EXPECT_GT(all.poses_left_out, one.poses_left_out);
  EXPECT_EQ(one.clip_box.count, dragon.asset.instance_count());
  EXPECT_EQ(last_done, 1);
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
