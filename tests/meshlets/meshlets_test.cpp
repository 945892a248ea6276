#include <set>

#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "meshlets/pairs.hpp"
#include "output/summary.hpp"
#include "support/bounded.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

// Each starts at its least corner, which keeps the winding.
std::multiset<std::array<uint32_t, 3>> triangles_in(const std::vector<uint32_t>& indices) {
  std::multiset<std::array<uint32_t, 3>> triangles;
  for (size_t i = 0; i < indices.size(); i += 3) {
    const uint32_t a = indices[i], b = indices[i + 1], c = indices[i + 2];
    triangles.insert(std::min({std::array{a, b, c}, std::array{b, c, a}, std::array{c, a, b}}));
  }
  return triangles;
}

void expect_partition(const Scene& scene, const MeshletOptions& options) {
  const Bounded bounded(scene, {options});
  std::vector<uint32_t> indices;
  for (const CookedMeshlet& meshlet : bounded.cooked.meshes[0].meshlets) {
    EXPECT_LE(meshlet.vertices.size(), options.max_vertices);
    EXPECT_LE(meshlet.triangles.size(), 3 * options.max_triangles);
    for (const uint8_t corner : meshlet.triangles) indices.push_back(meshlet.vertices.at(corner));
  }
  EXPECT_TRUE(triangles_in(indices) == triangles_in(scene.meshes[0].primitives[0].indices));
}

TEST(Meshlets, HoldEachTriangleOnceWithinTheLimits) {
  const Scene scene = samples::dragon({2000, 26, 4});
  for (const Clustering clustering : {Clustering::kAnimation, Clustering::kStock}) {
    for (const auto& [vertices, triangles] : {std::pair{3U, 4U}, {32U, 30U}, {64U, 124U}, {255U, 512U}})
      expect_partition(scene, {vertices, triangles, clustering});
  }
}

TEST(Meshlets, KeepDegenerateAndRepeatedTriangles) {
  Rig rig;
  for (const float x : {0.0F, 1.0F, 2.0F}) rig.vertex({x, 0, 0});
  rig.vertex({0, 1, 0});
  rig.primitive().indices = {0, 1, 2, 0, 0, 0, 1, 1, 3, 0, 1, 3, 0, 1, 3, 3, 1, 0};
  expect_partition(rig.scene, {});
  EXPECT_EQ(verify(rig.scene, Bounded(rig.scene).asset).escapes, 0U);
}

TEST(Meshlets, PairsOfOneWaveShareNoDraftAndFarOnesAreRare) {
  // Two rows of ten drafts, far apart. Each shares a vertex with the next in its row.
  constexpr uint32_t kRow = 10;
  const District district = {.vertices = std::vector<uint32_t>(2 * kRow + 2)};
  std::vector<Draft> drafts;
  for (uint32_t d = 0; d < 2 * kRow; ++d) {
    const uint32_t row = d / kRow;
    const Place center = {static_cast<float>(d % kRow), static_cast<float>(100 * row)};
    drafts.push_back({.vertices = {d + row, d + row + 1}, .outline = {.center = center, .radius = 1}});
  }
  std::mt19937 engine(1);
  int count = 0;
  int far_count = 0;
  for (const Wave& wave : choose_pairs(district, drafts, 1000, {}, engine)) {
    std::set<uint32_t> used;
    for (const Pair& pair : wave) {
      used.insert({pair.first, pair.second});
      ++count;
      far_count += pair.first / kRow != pair.second / kRow ? 1 : 0;
    }
    EXPECT_EQ(used.size(), 2 * wave.size());
  }
  EXPECT_NEAR(count, 1000, 1);
  EXPECT_LT(far_count, 150);  // An even choice among each draft's 14 nearest would give 357.
}

TEST(Meshlets, ClusteringForAnimationCullsMoreWithFewExtraMeshlets) {
  const Scene scene = samples::dragon({6000, 40, 6});
  const Summary stock = summarise(Bounded(scene, {{.clustering = Clustering::kStock}}).asset);
  const Summary ours = summarise(Bounded(scene).asset);
  EXPECT_GT(ours.backface_yield, 1.5 * stock.backface_yield);
  EXPECT_GT(ours.any_pose.backface_yield, 1.5 * stock.any_pose.backface_yield);
  EXPECT_LE(ours.meshlets, stock.meshlets * 135 / 100);
}

// Loose quads alternate between two feet that rest in one place, so that only their movement tells them apart.
TEST(Meshlets, KeepApartWhatMovesApart) {
  Rig rig;
  const std::array feet = {rig.joint(kNone), rig.joint(kNone)};
  for (uint32_t quad = 0; quad < 60; ++quad) {
    const glm::vec3 at(0.001F * static_cast<float>(quad), 0, 0);
    for (const glm::vec3& corner : {glm::vec3(0), glm::vec3(1, 0, 0), glm::vec3(1, 1, 0), glm::vec3(0, 1, 0)})
      rig.vertex(at + 0.05F * corner, {{feet[quad % 2], 1}});
    rig.triangle(4 * quad, 4 * quad + 1, 4 * quad + 2);
    rig.triangle(4 * quad, 4 * quad + 2, 4 * quad + 3);
  }
  rig.animate(Rig::node_of(feet[1]), Property::kTranslation, {0, 1}, {0, 0, -1, 0, 0, 1});
  EXPECT_FALSE(Bounded(rig.scene, {{.clustering = Clustering::kStock}}).asset.mesh(0).influences.empty());
  EXPECT_TRUE(Bounded(rig.scene).asset.mesh(0).influences.empty());
}

TEST(Meshlets, PrincipalJointAvoidsOneThatCollapses) {
  Rig rig;
  const uint32_t child = rig.joint(rig.joint(kNone));
  for (const glm::vec3 position : {glm::vec3(0), glm::vec3(1, 0, 0), glm::vec3(0, 1, 0)})
    rig.vertex(position, {{0, 1}, {child, 9}});
  rig.triangle(0, 1, 2);
  rig.animate(Rig::node_of(child), Property::kScale, {0, 1}, {1, 1, 1, 0, 0, 0});
  const Bounded bounded(rig.scene);
  EXPECT_EQ(bounded.asset.mesh(0).meshlets[0].joint, 0U);
  EXPECT_LT(bounded.radius(), 2);
}

}  // namespace
}  // namespace cooker
