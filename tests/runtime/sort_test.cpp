#include <numeric>

#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "support/bounded.hpp"
#include "support/cameras.hpp"

namespace boundsmith {
namespace {

std::vector<uint32_t> sorted_ids(const SortItems& items, const SortView& view) {
  std::vector<uint64_t> scratch(sort_scratch_size(items.ids.size()));
  std::vector<uint32_t> order(items.ids.size());
  EXPECT_TRUE(sort_draws(items, view, scratch, order));
  for (uint32_t& index : order) index = items.ids[index];
  return order;
}

TEST(Sort, MatchesAComparisonSortWithTiesBrokenById) {
  cooker::Random random(9);
  for (const uint32_t count : {0U, 1U, 100U, 5000U}) {
    std::vector<Vec3> centers;
    std::vector<uint32_t> ids;
    std::vector<float> biases;
    for (uint32_t i = 0; i < count; ++i) {
      centers.push_back(narrow(glm::round(random.vector(20))));  // Whole numbers make many ties.
      ids.push_back(i * 2654435761U);
      biases.push_back(static_cast<float>(random.below(3)) - 1);
    }
    for (const SortKey key : {SortKey::kViewDepth, SortKey::kDistance}) {
      for (const SortOrder order : {SortOrder::kBackToFront, SortOrder::kFrontToBack}) {
        std::vector<std::pair<float, uint32_t>> keyed;
        for (uint32_t i = 0; i < count; ++i) {
          const glm::vec3 offset = widen(centers[i]) - glm::dvec3(1, 2, 3);
          const float depth = (key == SortKey::kDistance ? glm::length(offset) : -offset.z) + biases[i];
          keyed.emplace_back(order == SortOrder::kBackToFront ? -depth : depth, ids[i]);
        }
        std::sort(keyed.begin(), keyed.end());
        std::vector<uint32_t> expected(count);
        for (uint32_t i = 0; i < count; ++i) expected[i] = keyed[i].second;
        EXPECT_EQ(sorted_ids({centers, ids, biases}, {{1, 2, 3}, {0, 0, -1}, key, order}), expected);
      }
    }
  }
}

TEST(Sort, NanIsFarthestAndShortArraysAreRefused) {
  const Vec3 centers[] = {{0, 0, -1}, {NAN, 0, 0}, {0, 0, -1e30F}};
  uint32_t ids[] = {0, 1, 2}, order[3];
  EXPECT_EQ(sorted_ids({centers, ids}, {}), (std::vector<uint32_t>{1, 2, 0}));
  uint64_t scratch[5];
  EXPECT_FALSE(sort_draws({centers, ids}, {}, scratch, order));
}

// Looking along each axis, a pane that lies wholly behind another must be drawn before it.
TEST(Sort, GlassPanesSortByTheirBoundsWhereTheirOriginsCannot) {
  const cooker::Bounded house(cooker::samples::greenhouse());
  std::vector<Box> boxes;
  std::vector<Vec3> centers, origins;
  for (uint32_t i = 0; i < house.asset.instance_count(); ++i) {
    const Instance instance = house.asset.instance(i);
    const Mesh mesh = house.asset.mesh(instance.mesh);
    if ((mesh.flags & (kTransparent | kTransmissive)) == 0) continue;
    const Bounds bounds = make_bounds(instance, mesh, {Policy::kBindPose, instance.scene_from_node});
    boxes.push_back(bounds.world_box);
    centers.push_back(bounds.world_sphere.center);
    origins.push_back(narrow(glm::dvec3(widen(instance.scene_from_node)[3])));
  }
  std::vector<uint32_t> ids(boxes.size());
  std::iota(ids.begin(), ids.end(), 0);
  for (const glm::dvec3& forward :
       {glm::dvec3(1, 0, 0), glm::dvec3(-1, 0, 0), glm::dvec3(0, 0, 1), glm::dvec3(0, 0, -1)}) {
    const auto depths = [&](uint32_t pane) {
      return std::minmax({glm::dot(widen(boxes[pane].min), forward), glm::dot(widen(boxes[pane].max), forward)});
    };
    const auto mistakes = [&](const std::vector<Vec3>& points) {
      const std::vector<uint32_t> order = sorted_ids({points, ids}, {narrow(-20.0 * forward), narrow(forward)});
      size_t count = 0;
      for (size_t later = 0; later < order.size(); ++later) {
        for (size_t earlier = 0; earlier < later; ++earlier)
          count += depths(order[later]).first > depths(order[earlier]).second ? 1 : 0;
      }
      return count;
    };
    EXPECT_EQ(mistakes(centers), 0U);
    EXPECT_GT(mistakes(origins), 0U);
  }
}

}  // namespace
}  // namespace boundsmith
