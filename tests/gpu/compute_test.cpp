#include <set>

#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "support/bounded.hpp"
#include "support/cameras.hpp"
#include "gpu/renderer.hpp"

namespace boundsmith {
namespace {

// The shader allows more for rounding, so it may keep a meshlet that the CPU only just culls, but never the reverse.
TEST(ComputeShader, KeepsWhatTheCpuKeeps) {
  const cooker::Bounded dragon(cooker::samples::dragon({4000, 26, 4}),
                               {.meshlets = {16, 16}, .slicing = cooker::Slicing::kAtKeys});
  gpu::Device device;
  cooker::Random random(1);
  constexpr uint32_t kInstances = 16;
  size_t total = 0, kept = 0, extra = 0;
  for (uint32_t index = 0; index < dragon.asset.mesh_count(); ++index) {
    const Mesh mesh = dragon.asset.mesh(index);
    const cooker::Primitive& primitive = dragon.scene.meshes[0].primitives[mesh.source_primitive];
    gpu::Renderer renderer(device, mesh, primitive, kInstances, kInstances * 26);
    for (int trial = 0; trial < 50; ++trial) {
      const Camera camera(random, {}, 8);
      gpu::Frame frame{{.eye = camera.eye, .plane_count = 6}};
      std::copy(camera.frustum.begin(), camera.frustum.end(), frame.view.planes.begin());
      std::set<std::array<uint32_t, 3>> expected, found;
      for (uint32_t i = 0; i < kInstances; ++i) {
        const uint32_t clip = random.below(dragon.asset.clip_count());
        const auto time = static_cast<float>(random.between(0, 1));
        const Row row = std::array{Row::kAllClips, dragon.asset.row(clip), dragon.asset.row(clip, time), Row::kAnyPose,
                                   Row{9999}}[i % 5];
        const auto face = static_cast<FrontFace>(random.below(3));
        const float winding =
            std::array{0.0F, 1.0F, -1.0F}[static_cast<size_t>(face)] * (camera.mirrored ? -1.0F : 1.0F);
        frame.instances.push_back({26 * i, row, winding});
        glm::dmat4 root = random_affine(random, 2);
        if (random.one_in(10)) root[1] *= random.one_in(2) ? 0 : NAN;
        const cooker::Pose pose = sample_pose(dragon.scene, dragon.scene.clips[clip], time);
        for (const glm::dmat4& matrix : palette_of(dragon.scene, pose, dragon.asset.instance(0).source_node, primitive))
          frame.palettes.emplace_back(root * matrix);
        std::vector<uint32_t> visible(mesh.meshlets.size());
        visible.resize(cull_meshlets(mesh, row, {&frame.palettes[26 * i][0].x, 26},
                                     {camera.frustum, camera.eye, face, camera.mirrored}, visible));
        for (const uint32_t m : visible)
          expected.insert({i, 3 * mesh.meshlet_ranges[m].first_triangle, 3 * mesh.meshlet_ranges[m].triangle_count});
      }
      for (const VkDrawIndexedIndirectCommand& draw : renderer.cull(frame))
        EXPECT_TRUE(found.insert({draw.firstInstance, draw.firstIndex, draw.indexCount}).second);
      EXPECT_TRUE(std::includes(found.begin(), found.end(), expected.begin(), expected.end()));
      total += kInstances * mesh.meshlets.size();
      kept += expected.size();
      extra += found.size() - expected.size();
    }
  }
  EXPECT_GT(kept, total / 10);
  EXPECT_LT(kept, total * 9 / 10);
  EXPECT_LT(extra, total / 5000) << "of " << total;
}

}  // namespace
}  // namespace boundsmith
