// Seeded random rigs, played in double precision. BOUNDSMITH_EFFORT=100 tries a hundred times as many.
#include <gtest/gtest.h>

#include "support/bounded.hpp"
#include "support/random_rig.hpp"

namespace cooker {
namespace {

constexpr MeshletOptions kSmallMeshlets = {.max_vertices = 12, .max_triangles = 12};

// While a joint is collapsed, `verify` cannot measure a meshlet in its space, and so understates the truth.
bool has_zero_scale(const Scene& scene) {
  for (const Clip& clip : scene.clips) {
    for (const Channel& channel : clip.channels) {
      if (channel.property == Property::kScale && std::count(channel.values.begin(), channel.values.end(), 0) > 0)
        return true;
    }
  }
  return false;
}

TEST(RandomRigs, ChordBoundsHoldAndAreTight) {
  size_t cones = 0;
  for (uint32_t seed = 0; seed < seed_count(40); ++seed) {
    SCOPED_TRACE(seed);
    const Bounded bounded(random_rig(seed), {kSmallMeshlets});
    const auto is_tight = [&](const Verification& v) {
      return v.clip_box.worst <= 1.01 &&
             (has_zero_scale(bounded.scene) || (v.radius.worst <= 1.01 && v.cone_degrees.worst <= 0.5));
    };
    Verification found = verify(bounded.scene, bounded.asset, 16);
    for (uint32_t samples = 256; samples <= 4096 && found.escapes == 0 && !is_tight(found); samples *= 16)
      found = verify(bounded.scene, bounded.asset, samples);  // Sparse samples can miss a sharp peak.
    EXPECT_EQ(found.escapes, 0U) << to_text(found);
    EXPECT_TRUE(is_tight(found)) << to_text(found);
    EXPECT_GT(bounded.verify_after(shrink_clip_boxes).escapes, 0U);
    cones += found.cone_degrees.count;
  }
  EXPECT_GT(cones, 100U);
}

void expect_no_escape(uint32_t seed, CookOptions options) {
  options.meshlets = kSmallMeshlets;
  const Bounded bounded(random_rig(seed), options);
  const Verification found = verify(bounded.scene, bounded.asset);
  EXPECT_EQ(found.escapes, 0U) << "seed " << seed << '\n' << to_text(found);
}

// Refining hides a pad that is too small, so this is the sharper test of the proof.
TEST(RandomRigs, BoundsHoldAtEveryDepth) {
  for (uint32_t seed = 0; seed < seed_count(60); ++seed) expect_no_escape(seed, {.max_depth = seed % 4});
}

TEST(RandomRigs, SlicesHold) {
  for (uint32_t seed = 0; seed < seed_count(20); ++seed)
    expect_no_escape(seed, {.slicing = seed % 2 == 0 ? Slicing::kAtKeys : Slicing::kBySeconds, .slice_seconds = 0.3});
}

// With no time at all, every clip is bounded by its envelope.
TEST(RandomRigs, EnvelopesHold) {
  for (uint32_t seed = 0; seed < seed_count(30); ++seed)
    expect_no_escape(seed, {.time_limit_seconds = 0, .slicing = static_cast<Slicing>(seed % 2)});
}

TEST(RandomRigs, PaperBoundsHold) {
  for (uint32_t seed = 0; seed < seed_count(30); ++seed) {
    expect_no_escape(seed, {.method = Method::kPaper,
                            .max_depth = seed % 3,
                            .slicing = static_cast<Slicing>(seed / 3 % 3),
                            .slice_seconds = 0.1});
  }
}

}  // namespace
}  // namespace cooker
