// The shaders allow more for rounding, so they may keep a meshlet that the CPU only just culls, but never the reverse.
#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "gpu/renderer.hpp"
#include "support/bounded.hpp"
#include "support/cameras.hpp"
#include "verify/mixer.hpp"

namespace boundsmith {
namespace {

constexpr uint32_t kInstances = 16;

using Draw = std::array<uint32_t, 3>;  // The instance, the first index and the number of indices.

// Where the instances stand, and what their own size is multiplied by.
struct Stage {
  glm::dvec3 place{0};
  double scale = 1;
};

// Meshlets of instances, over all trials.
struct Tally {
  size_t total = 0;
  size_t kept = 0;   // By the CPU.
  size_t lost = 0;   // Kept by the CPU alone.
  size_t extra = 0;  // Kept by the shader alone.
};

// Culls one mesh both ways, in random poses from random cameras.
class Comparison {
 public:
  Comparison(gpu::Device& device, gpu::Shader shader, const cooker::Bounded& model, const Instance& instance,
             const Mesh& mesh)
      : model_(model),
        node_(instance.source_node),
        mesh_(mesh),
        primitive_(model.scene.meshes[mesh.source_mesh].primitives[mesh.source_primitive]),
        joints_(palette_of(model.scene, sample_pose(model.scene, {}, 0), node_, primitive_).size()),
        mixer_(model.scene, {cooker::kNone, 0, model.asset.clip_count() - 1}),
        renderer_(device, shader, mesh, primitive_, kInstances, kInstances * joints_) {
    if (!gpu::has_live_bound(shader)) mesh_.live_meshlets = {};  // The CPU then does without it too.
  }

  void run(const Stage& stage, int trials, Tally& tally) {
    for (int trial = 0; trial < trials; ++trial) {
      const Camera camera(random_, stage.place, 8 * stage.scale);
      gpu::Frame frame{{.eye = camera.eye, .plane_count = 6}};
      std::copy(camera.frustum.begin(), camera.frustum.end(), frame.view.planes.begin());
      std::vector<Draw> expected, found;
      for (uint32_t i = 0; i < kInstances; ++i) add_instance(stage, camera, frame, expected);
      for (const VkDrawIndexedIndirectCommand& draw : renderer_.cull(frame))
        found.push_back({draw.firstInstance, draw.firstIndex, draw.indexCount});
      std::sort(expected.begin(), expected.end());
      std::sort(found.begin(), found.end());
      EXPECT_EQ(std::adjacent_find(found.begin(), found.end()), found.end());

      std::vector<Draw> both;
      std::set_intersection(expected.begin(), expected.end(), found.begin(), found.end(), std::back_inserter(both));
      tally.total += kInstances * mesh_.meshlets.size();
      tally.kept += expected.size();
      tally.lost += expected.size() - both.size();
      tally.extra += found.size() - both.size();
    }
  }

 private:
  // A blend of the clips. Half are then turned, moved, scaled and mirrored, joint by joint.
  cooker::Pose any_pose() {
    cooker::LocalPose local = mixer_.mix(dice_);
    if (dice_.one_in(2)) disturb(local, 0, 1, dice_);
    return to_pose(model_.scene, local);
  }

  void add_instance(const Stage& stage, const Camera& camera, gpu::Frame& frame, std::vector<Draw>& expected) {
    const Asset& asset = model_.asset;
    const auto i = static_cast<uint32_t>(frame.instances.size());
    const uint32_t clip = random_.below(asset.clip_count());
    const auto time = static_cast<float>(random_.between(0, 1));
    const std::array rows = {Row::kAllClips, asset.row(clip), asset.row(clip, time), Row{9999}};
    const Row row = i % 8 < rows.size() ? rows[i % 8] : Row::kAnyPose;
    const auto face = static_cast<FrontFace>(random_.below(3));
    const float winding = std::array{0.0F, 1.0F, -1.0F}[static_cast<size_t>(face)] * (camera.mirrored ? -1.0F : 1.0F);
    const auto first_matrix = static_cast<uint32_t>(frame.palettes.size());
    frame.instances.push_back({first_matrix, row, winding});

    glm::dmat4 root =
        glm::scale(glm::translate(glm::dmat4(1), stage.place), glm::dvec3(stage.scale)) * random_affine(random_, 2);
    if (random_.one_in(10)) root[1] *= std::array<double, 3>{0, NAN, INFINITY}[random_.below(3)];
    const cooker::Pose pose =
        row == Row::kAnyPose ? any_pose() : sample_pose(model_.scene, model_.scene.clips[clip], time);
    for (const glm::dmat4& matrix : palette_of(model_.scene, pose, node_, primitive_))
      frame.palettes.emplace_back(root * matrix);

    const Palette palette = {&frame.palettes[first_matrix][0].x, static_cast<uint32_t>(joints_)};
    std::vector<uint32_t> visible(mesh_.meshlets.size());
    visible.resize(cull_meshlets(mesh_, row, palette, {camera.frustum, camera.eye, face, camera.mirrored}, visible));
    for (const uint32_t m : visible)
      expected.push_back({i, 3 * mesh_.meshlet_ranges[m].first_triangle, 3 * mesh_.meshlet_ranges[m].triangle_count});
  }

  const cooker::Bounded& model_;
  uint32_t node_;
  Mesh mesh_;
  const cooker::Primitive& primitive_;
  size_t joints_;
  cooker::Mixer mixer_;
  gpu::Renderer renderer_;
  cooker::Random random_{1};
  cooker::Dice dice_{1};
};

void expect_agreement(const Tally& tally, size_t one_extra_in) {
  EXPECT_GT(tally.kept, tally.total / 10);
  EXPECT_LT(tally.kept, tally.total * 9 / 10);
  EXPECT_EQ(tally.lost, 0U) << "of " << tally.total;
  EXPECT_LT(tally.extra, tally.total / one_extra_in) << "of " << tally.total;
}

// Its morph target is gentle enough to leave it cones.
cooker::Scene rippling_dragon() {
  cooker::Scene scene = cooker::samples::dragon({4000, 26, 4});
  for (cooker::Primitive& primitive : scene.meshes[0].primitives) {
    std::vector<glm::vec3>& offsets = primitive.morph_targets.emplace_back().positions;
    offsets.reserve(primitive.positions.size());
    for (const glm::vec3& position : primitive.positions) offsets.push_back(0.03F * glm::sin(8.0F * position));
  }
  for (cooker::Node& node : scene.nodes) {
    if (node.mesh != cooker::kNone) node.morph_weights = {0};
  }
  return scene;
}

class ComputeShader : public testing::TestWithParam<gpu::Shader> {
 protected:
  gpu::Device device_;
  const cooker::CookOptions options_ = {.meshlets = {16, 16}, .slicing = cooker::Slicing::kAtKeys};
};

TEST_P(ComputeShader, KeepsWhatTheCpuKeeps) {
  const cooker::Bounded dragon(cooker::samples::dragon({4000, 26, 4}), options_);
  Tally ordinary, extreme;
  for (uint32_t i = 0; i < dragon.asset.instance_count(); ++i) {
    const Instance instance = dragon.asset.instance(i);
    const Mesh mesh = dragon.asset.mesh(instance.mesh);
    ASSERT_FALSE(mesh.live_meshlets.empty());
    Comparison comparison(device_, GetParam(), dragon, instance, mesh);
    comparison.run({}, 50, ordinary);
    for (const Stage& stage : {Stage{.scale = 1e-4}, Stage{.scale = 1e4}, Stage{.place = {3000, -200, 1000}}})
      comparison.run(stage, 8, extreme);
  }
  expect_agreement(ordinary, 5000);
  expect_agreement(extreme, 50);  // Rounding grows with the distance from the world's origin.
}

// With no weights in the palette, the CPU too covers the whole cooked range.
TEST_P(ComputeShader, CoversMorphsAsTheCpuDoes) {
  const cooker::Bounded dragon(rippling_dragon(), options_);
  const Instance instance = dragon.asset.instance(0);
  const Mesh mesh = dragon.asset.mesh(instance.mesh);
  ASSERT_GT(mesh.morph_target_count, 0U);
  Tally tally;
  Comparison(device_, GetParam(), dragon, instance, mesh).run({}, 50, tally);
  expect_agreement(tally, 5000);
}

TEST_P(ComputeShader, FallsBackToInfluencesWithoutLiveData) {
  const cooker::Bounded dragon(cooker::samples::dragon({4000, 26, 4}), options_);
  const Instance instance = dragon.asset.instance(0);
  Mesh mesh = dragon.asset.mesh(instance.mesh);
  mesh.live_meshlets = {};
  mesh.live_terms = {};
  mesh.live_links = {};
  mesh.live_joints = {};
  Tally tally;
  Comparison(device_, GetParam(), dragon, instance, mesh).run({}, 30, tally);
  expect_agreement(tally, 5000);
}

std::string name_of(const testing::TestParamInfo<gpu::Shader>& info) {
  return std::array{"Glsl", "Hlsl", "GlslWithoutLive", "HlslWithoutLive", "Release1"}[static_cast<size_t>(info.param)];
}

INSTANTIATE_TEST_SUITE_P(Vulkan, ComputeShader,
                         testing::Values(gpu::Shader::kGlsl, gpu::Shader::kHlsl, gpu::Shader::kGlslWithoutLive,
                                         gpu::Shader::kHlslWithoutLive, gpu::Shader::kRelease1),
                         name_of);

}  // namespace
}  // namespace boundsmith
