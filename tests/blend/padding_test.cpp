#include "blend/arm.hpp"
#include "verify/posed.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

constexpr double kPadding = 0.005;

void expect_room(const Extent& extent, const bs::Box& box) {
  EXPECT_TRUE(extent.is_within(box, -0.999 * kPadding));
  EXPECT_FALSE(extent.is_within(box, -2 * kPadding));
}

// The mesh is in centimetres and the padding in metres.
TEST(Padding, GrowsEveryTierByADistanceInTheScene) {
  Rig rig = arm();
  rig.scene.nodes.push_back({.name = "Armature", .rest = {.scale = glm::dvec3(0.01)}});
  rig.scene.nodes[kShoulder].parent = 3;
  rig.turn(kElbow, kAboutZ, {0, 1}, {0, 1});
  const Bounded bounded(rig.scene, {.padding = kPadding, .slicing = Slicing::kAtKeys, .blends = {{"set", {0}}}});
  const bs::Asset& asset = bounded.asset;
  EXPECT_TRUE(holds(replay(bounded)));

  const Pose pose = sample_pose(rig.scene, rig.scene.clips[0], 0);
  pose_instance(make_subject(rig.scene, asset), pose, 0, Precision::kExact, [&](const Posed& posed) {
    const bs::Palette palette = bs::to_palette(posed.floats);
    expect_room(posed.extent, bs::live_box(posed.mesh, palette));
    for (const bs::Row row :
         {bs::Row::kAllClips, asset.row(0), asset.row(0, 0), bs::Row::kAnyBlend, asset.blend_row(0)}) {
      expect_room(posed.extent, bs::clip_box(posed.instance, row));
      const bs::Sphere sphere = bs::meshlet_sphere(posed.mesh, 0, row, palette);
      double room = HUGE_VAL;
      for (const glm::dvec3& point : posed.points)
        room = std::min(room, sphere.radius - glm::distance(point, widen(sphere.center)));
      EXPECT_GE(room, 0.999 * kPadding);
      EXPECT_LE(room, 2 * kPadding);
    }
  });
}

TEST(Padding, LeavesTheConesAlone) {
  EXPECT_EQ(Bounded(arm().scene, {.padding = 1}).cone_degrees(), Bounded(arm().scene).cone_degrees());
}

}  // namespace
}  // namespace cooker
