// What lets a search for a box pass over vertices.
#include <gtest/gtest.h>

#include "bounds/clip/box_layout.hpp"
#include "bounds/clip/kernels.hpp"
#include "motion/random_motion.hpp"
#include "support/random_rig.hpp"
#include "support/simd_targets.hpp"

namespace cooker {
namespace {

TEST(BoxKernel, ASphereStaysInsideOnlyIfEveryJointKeepsItThereAtBothEnds) {
  boundsmith::on_every_simd_target([] {
    // The joints double the sphere and add a half, so it reaches 2.5 from its centre.
    BoundedAffine still;
    fixed_motion(fixed_map(glm::dmat4x3(2)), {}, 0, still);
    const CookedSphere sphere = {glm::vec3(0), 1};
    const WideBox box = {glm::dvec3(-3), glm::dvec3(3)};
    const std::vector<uint32_t> slots = {0, 1};
    Random random(0);
    for (int trial = 0; trial < 200; ++trial) {
      const double shift = std::array{-0.51, -0.49, 0.49, 0.51}[random.below(4)];
      BoundedAffine moved = still;
      moved.ends[random.below(2)][3][random.below(3)][random.below(kLaneCount)] = shift;
      std::array<JointReach, 2> joints = {{{&still, filled(0.5)}, {&still, filled(0.5)}}};
      joints[random.below(2)].joint = &moved;
      EXPECT_EQ(stays_inside(sphere, slots, joints, box), std::abs(shift) < 0.5);
    }
  });
}

TEST(BoxKernel, ARigidBoxIsThatOfItsPlacedVertices) {
  Random random(0);
  VertexCluster cluster{.weight_starts = {0}, .joints = {{0, 1}}};
  std::vector<uint32_t> vertices;
  for (uint32_t v = 0; v < 20; ++v) {
    cluster.positions.emplace_back(random.direction());
    cluster.weights.push_back({0, 1});
    cluster.weight_starts.push_back(v + 1);
    if (v % 3 != 0) vertices.push_back(v);
  }
  BoundedAffine joint;
  for (MatrixLanes& end : joint.ends) {
    for (VectorLanes& column : end) {
      for (Lanes& lanes : column) std::generate(lanes.begin(), lanes.end(), [&] { return random.direction().x; });
    }
  }
  boundsmith::on_every_simd_target([&] {
    std::vector<PointLanes> points(cluster.positions.size());
    place_vertices(cluster, vertices, {.joints = {&joint}}, points);
    PointLanes corners;
    place_rigid_box(cluster, vertices, joint, corners);
    for (size_t lane = 0; lane < kLaneCount; ++lane) {
      WideBox box;
      for (const uint32_t v : vertices) {
        for (const VectorLanes& end : points[v]) box = merge(box, {in_lane(end, lane), in_lane(end, lane)});
      }
      EXPECT_EQ(in_lane(corners[0], lane), box.min);
      EXPECT_EQ(in_lane(corners[1], lane), box.max);
    }
  });
}

TEST(BoxKernel, PatchesHoldEveryDistinctVertexAndItsJoints) {
  size_t patch_count = 0;
  for (uint32_t seed = 0; seed < seed_count(20); ++seed) {
    const Scene scene = random_rig(seed);
    const Primitive& primitive = scene.meshes[0].primitives[0];
    const MeshJob job = [&] {
      MeshJob made{.clusters = {make_cluster(primitive, primitive.influences > 0, used_vertices(primitive))}};
      for (const VertexCluster::Joint& joint : made.clusters[0].joints) made.joints.push_back(joint.palette_index);
      std::sort(made.joints.begin(), made.joints.end());
      return made;
    }();
    const VertexCluster& cluster = job.clusters[0];
    const BoxLayout layout = make_box_layout(job);
    std::vector<uint32_t> held;
    for (const VertexPatch& patch : layout.patches[0]) {
      held.insert(held.end(), patch.vertices.begin(), patch.vertices.end());
      for (const uint32_t vertex : patch.vertices) {
        EXPECT_LE(glm::distance(glm::dvec3(cluster.positions[vertex]), glm::dvec3(patch.sphere.center)),
                  patch.sphere.radius);
        for (const VertexCluster::Weight& weight : cluster.weights_of(vertex))
          EXPECT_EQ(std::count(patch.slots.begin(), patch.slots.end(), layout.slots[0][weight.joint]), 1);
      }
    }
    std::sort(held.begin(), held.end());
    EXPECT_EQ(held, distinct_vertices(first_twins(cluster)));
    patch_count += layout.patches[0].size();
  }
  EXPECT_GT(patch_count, 20U);
}

}  // namespace
}  // namespace cooker
