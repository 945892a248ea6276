#include <gtest/gtest.h>

#include "bounds/clip/kernels.hpp"
#include "motion/random_motion.hpp"
#include "support/rig.hpp"
#include "support/simd_targets.hpp"

namespace cooker {
namespace {

TEST(SkinningKernel, PassingEndsOnPlacesVerticesWhereTheyArePlayed) {
  Rig rig;
  rig.joint(rig.joint(kNone), {.translation = {1, 0, 0}});
  rig.vertex({1, 1, 0}, {{0, 1}, {1, 3}});
  rig.vertex({2, 0, 1}, {{1, 1}});
  rig.morph({{0, 0, 1}, {1, 0, 0}});
  rig.turn(Rig::node_of(1), {0, 0, 1}, {0, 24}, {0, 120});
  rig.animate(0, Property::kMorphWeights, {0, 24}, {0, 1});
  const Scene& scene = rig.scene;
  const AnimatedScene animated = make_animated_scene(scene, make_timeline(scene, Slicing::kWholeClips, 0), {});
  const std::vector<Frame> frames = {joint_frame(scene.skins[0], 0), joint_frame(scene.skins[0], 1)};
  const JointPaths paths = make_joint_paths(animated, frames[0], frames);
  const ClipMotion clip(animated, paths, 0, 1);
  const std::vector<uint32_t> both = {0, 1};
  const VertexCluster cluster = make_cluster(rig.primitive(), true, both);
  const auto played_at = [&](double time) {
    const Pose pose = sample_pose(scene, scene.clips[0], time);
    return skin_vertices(rig.primitive(), palette_of(scene, pose, 0, rig.primitive()), pose.morph_weights[0]);
  };

  boundsmith::on_every_simd_target([&] {
    BlockMotion block(animated, paths);
    ClusterMotion motion;
    std::vector<PointLanes> points(2);
    std::vector<glm::dvec3> last_ends = played_at(0);
    for (size_t first = 0; first < 24; first += kLaneCount) {
      PieceBlock pieces;
      for (size_t lane = 0; lane < kLaneCount; ++lane)
        pieces[lane] = {static_cast<double>(first + lane), static_cast<double>(first + lane + 1)};
      block.start_block(clip, pieces);
      gather_motion(cluster, slots_in(both, cluster), 0, block, motion);
      place_next_vertices(cluster, both, motion, last_ends, points);
      for (size_t lane = 0; lane < kLaneCount; ++lane) {
        for (const uint32_t v : both) {
          EXPECT_LT(glm::distance(in_lane(points[v][0], lane), played_at(pieces[lane].start)[v]), 1e-12);
          EXPECT_LT(glm::distance(in_lane(points[v][1], lane), played_at(pieces[lane].end)[v]), 1e-12);
        }
      }
    }
  });
}

}  // namespace
}  // namespace cooker
