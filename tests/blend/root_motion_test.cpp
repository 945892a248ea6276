#include "cook/root_motion.hpp"

#include "blend/arm.hpp"
#include "support/expect.hpp"

namespace cooker {
namespace {

// As Blender exports one: Z is up within the armature, whose units are centimetres.
Rig runner() {
  Rig rig = arm();
  rig.scene.nodes.push_back(
      {.name = "Armature",
       .rest = {.rotation = glm::angleAxis(glm::radians(-90.0), kAboutX), .scale = glm::dvec3(0.01)}});
  rig.scene.nodes[kShoulder].parent = 3;
  rig.scene.nodes[kShoulder].rest.translation = {5, 0, 100};
  rig.animate(kShoulder, Property::kTranslation, {0, 1}, {1000, 0, 100, 3000, 500, 140});
  // It turns to the left while it leans by 30 degrees.
  std::vector<float> values;
  for (const double heading : {10.0, 80.0}) {
    const glm::quat q = glm::angleAxis(glm::radians(heading), kAboutZ) * glm::angleAxis(glm::radians(-30.0), kAboutY);
    values.insert(values.end(), {q.x, q.y, q.z, q.w});
  }
  rig.animate(kShoulder, Property::kRotation, {0, 1}, values);
  return rig;
}

// Where the shoulder is at the clip's end, and which way the arm points.
void expect_end(const RootMotion& root, const glm::dvec3& position, const glm::dvec3& direction) {
  Scene scene = runner().scene;
  remove_root_motion(scene, root);
  const glm::dmat4 shoulder = sample_pose(scene, scene.clips[0], 1).scene_from_node[kShoulder];
  EXPECT_LT(glm::distance(glm::dvec3(shoulder[3]), position), 1e-6);
  EXPECT_LT(glm::distance(glm::normalize(glm::dvec3(shoulder[0])), direction), 1e-6);
}

TEST(RootMotion, EachPartIsRemovedInTheScenesAxes) {
  const double level = std::cos(glm::radians(30.0)), heading = glm::radians(80.0);
  const glm::dvec3 turned(level * std::cos(heading), 0.5, -level * std::sin(heading));
  expect_end({kShoulder}, {0.05, 1.4, 0}, turned);
  expect_end({.node = kShoulder, .height = true}, {0.05, 1, 0}, turned);
  expect_end({.node = kShoulder, .turn = true}, {0.05, 1.4, 0}, {level, 0.5, 0});
  expect_end({.node = kShoulder, .all = true}, {0.05, 1, 0}, {1, 0, 0});
}

TEST(RootMotion, UpIsWhicheverAxisTheSceneSays) {
  for (const glm::dvec3& up : {kAboutX, kAboutZ, -kAboutY, -kAboutZ}) {
    Rig rig = arm();
    rig.scene.up = up;
    rig.animate(kShoulder, Property::kTranslation, {0, 1}, {0, 0, 0, 10, 20, 30});
    rig.turn(kShoulder, up, {0, 1}, {0, 70});
    remove_root_motion(rig.scene, {.node = kShoulder, .turn = true});
    const glm::dmat4 shoulder = sample_pose(rig.scene, rig.scene.clips[0], 1).scene_from_node[kShoulder];
    EXPECT_LT(glm::distance(glm::dvec3(shoulder[3]), glm::abs(up) * glm::dvec3(10, 20, 30)), 1e-6);
    EXPECT_NEAR(shoulder[0].x + shoulder[1].y + shoulder[2].z, 3, 1e-6);  // Only the identity has this trace.
  }
}

TEST(RootMotion, ASplineThatOnlyTurnsBecomesStill) {
  Rig rig = arm();
  rig.animate(kShoulder, Property::kRotation, {0, 1},
              {0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 0, 0, -1, 0, -1, 0, 0.6F, 0, -0.8F, 0, 0, 0, 0},
              Interpolation::kCubicSpline);
  remove_root_motion(rig.scene, {.node = kShoulder, .turn = true});
  for (const double time : {0.0, 0.3, 0.7, 1.0})
    EXPECT_NEAR(sample_pose(rig.scene, rig.scene.clips[0], time).scene_from_node[kShoulder][0].x, 1, 1e-6);
}

TEST(RootMotion, BoundsAreCookedAndVerifiedInPlace) {
  const Bounded bounded(runner().scene, {.root_motion = {kShoulder}});
  EXPECT_LT(bounded.box().max.x, 0.1);
  EXPECT_LT(bounded.box(boundsmith::Row::kAnyBlend).max.x, 0.1);
  EXPECT_TRUE(holds(replay(bounded)));
  EXPECT_GT(verify(bounded.scene, bounded.asset).escapes, 0U);
}

TEST(RootMotion, IsRefusedUnderAScaleOfZero) {
  Scene scene = runner().scene;
  scene.nodes[3].rest.scale.z = 0;
  EXPECT_TRUE(mentions(error_of([&] { remove_root_motion(scene, {kShoulder}); }), "scale of zero"));
}

}  // namespace
}  // namespace cooker
