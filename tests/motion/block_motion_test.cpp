// What a BlockMotion shares between channels, joints, blocks and clips must not change what it returns.
#include "motion/block_motion.hpp"

#include <gtest/gtest.h>

#include "motion/random_motion.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

// A limb whose channels have the same key times but for a STEP, or for one key, and two clips.
Scene limb_with_similar_clocks() {
  Rig rig;
  for (uint32_t joint = 0; joint < 4; ++joint) rig.joint(joint == 0 ? kNone : joint - 1, {.translation = {0, 1, 0}});
  for (const double sense : {1.0, -1.0}) {
    rig.clip(sense > 0 ? "There" : "Back");
    rig.turn(Rig::node_of(0), {1, 0, 0}, {0, 1, 2}, {0, 40 * sense, 10});
    rig.animate(Rig::node_of(1), Property::kTranslation, {0, 1, 2}, {0, 1, 0, 1, 1, 0, 0, 2, 0}, Interpolation::kStep);
    rig.turn(Rig::node_of(1), {0, 1, 0}, {0, 1, 2}, {20, 0, 70 * sense});
    rig.turn(Rig::node_of(2), {0, 0, 1}, {0, 1.5F, 2}, {0, 30 * sense, 90});
    rig.animate(Rig::node_of(3), Property::kScale, {0, 1}, {2, 3, 4, 2, 3, 4});
  }
  return rig.scene;
}

TEST(BlockMotion, EveryJointStartsWhereItIsPlayed) {
  const Scene scene = limb_with_similar_clocks();
  const AnimatedScene animated = make_animated_scene(scene, make_timeline(scene, Slicing::kWholeClips, 0), {});
  std::vector<Frame> frames(4);
  for (uint32_t joint = 0; joint < frames.size(); ++joint) frames[joint] = joint_frame(scene.skins[0], joint);
  const JointPaths paths = make_joint_paths(animated, frames[1], frames);
  BlockMotion motion(animated, paths);
  Random random(0);
  for (uint32_t round = 0; round < 12; ++round) {
    const ClipMotion clip(animated, paths, kNone, 1 + round % 2);
    EXPECT_EQ(clip.clocks().size(), 3U);
    PieceBlock block;
    for (Piece& piece : block) piece.start = piece.end = random.between(0, 2);
    motion.start_block(clip, block);
    // Some joints are asked for twice, and some not at all.
    for (int question = 0; question < 3; ++question) {
      const uint32_t joint = random.below(frames.size());
      const size_t lane = random.below(kLaneCount);
      const Pose pose = sample_pose(scene, scene.clips[round % 2], block[lane].start);
      const auto scene_from = [&](const Frame& frame) {
        return pose.scene_from_node[frame.node] * glm::dmat4(frame.node_from_frame);
      };
      const glm::dmat4x3 played(glm::inverse(scene_from(frames[1])) * scene_from(frames[joint]));
      const glm::dvec3 point = random.vector(1);
      EXPECT_LT(glm::distance(apply(in_lane(motion.joint(joint).ends[0], lane), point), apply(played, point)), 1e-12);
    }
  }
}

}  // namespace
}  // namespace cooker
