// The live bound through the runtime, against skinning in double precision.
#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "output/bounds_file.hpp"
#include "support/bounded.hpp"
#include "support/cameras.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;
using Change = std::function<void(CookedLiveMeshlet&)>;

struct LiveTally {
  size_t outside_sphere = 0, outside_box = 0, facing = 0, by_cone = 0;
  double radii = 0, diagonals = 0;

  size_t escapes() const { return outside_sphere + outside_box + facing; }
};

// One pose of the first mesh.
class LivePose {
 public:
  LivePose(const Scene& scene, const bs::Mesh& mesh, std::span<const glm::dmat4> palette, std::vector<float> weights,
           bool passes_weights)
      : mesh_(mesh), floats_(to_floats(palette)), weights_(std::move(weights)) {
    std::vector<glm::dmat4> rounded;
    for (const bs::Mat4& matrix : floats_) rounded.push_back(bs::widen(matrix));
    points_ =
        skin_vertices(scene.meshes[0].primitives[0], rounded, std::vector<double>(weights_.begin(), weights_.end()));
    if (!passes_weights) weights_.clear();
  }

  void check(Random& random, LiveTally& tally) const {
    const bs::Box box = bs::live_box(mesh_, bs::to_palette(floats_, weights_));
    tally.diagonals += glm::distance(bs::widen(box.min), bs::widen(box.max));
    for (const uint32_t vertex : mesh_.meshlet_vertices)
      tally.outside_box +=
          glm::clamp(points_[vertex], bs::widen(box.min), bs::widen(box.max)) == points_[vertex] ? 0 : 1;
    for (uint32_t m = 0; m < mesh_.meshlets.size(); ++m) {
      check_sphere(m, tally);
      check_cone(m, random, tally);
    }
  }

 private:
  void check_sphere(uint32_t m, LiveTally& tally) const {
    const bs::Sphere sphere = bs::meshlet_sphere(mesh_, m, bs::Row::kAnyPose, bs::to_palette(floats_, weights_));
    tally.radii += sphere.radius;
    const bs::MeshletRange& range = mesh_.meshlet_ranges[m];
    for (const uint32_t vertex : mesh_.meshlet_vertices.subspan(range.first_vertex, range.vertex_count))
      tally.outside_sphere += glm::distance(points_[vertex], bs::widen(sphere.center)) > sphere.radius ? 1 : 0;
  }

  bool culls(uint32_t m, const glm::vec3& towards_eye) const {
    uint32_t visible[1];
    const bs::MeshletView view = {{}, {towards_eye.x, towards_eye.y, towards_eye.z, 0}, bs::FrontFace::kAlongNormal};
    return bs::cull_meshlets(mesh_, bs::Row::kAnyPose, bs::to_palette(floats_, weights_), view, visible, {m, 1}) == 0;
  }

  // Looks from behind the meshlet, and then from where some of its triangles only just face the eye.
  void check_cone(uint32_t m, Random& random, LiveTally& tally) const {
    const bs::MeshletRange& range = mesh_.meshlet_ranges[m];
    std::vector<glm::dvec3> normals;
    glm::dvec3 behind = random.vector(1e-3);
    for (const uint32_t corners : mesh_.meshlet_triangles.subspan(range.first_triangle, range.triangle_count)) {
      const auto at = [&](int shift) {
        return points_[mesh_.meshlet_vertices[range.first_vertex + (corners >> shift & 0xFF)]];
      };
      const glm::dvec3 normal = glm::cross(at(8) - at(0), at(16) - at(0));
      if (glm::length(normal) > 1e-9) behind -= normals.emplace_back(glm::normalize(normal));
    }
    if (!culls(m, behind)) return;
    ++tally.by_cone;
    for (const glm::dvec3& normal : normals)
      tally.facing += culls(m, glm::normalize(behind - glm::dot(behind, normal) * normal) + 1e-4 * normal) ? 1 : 0;
  }

  bs::Mesh mesh_;
  std::vector<bs::Mat4> floats_;
  std::vector<float> weights_;
  std::vector<glm::dvec3> points_;
};

struct Playing {
  bool passes_weights = false;
  double least_weight = 0, most_weight = 1;
  glm::dvec3 place{0};
};

// Instants of the clips with every joint then pushed about, by anything from a little to a lot.
LiveTally play(const Bounded& bounded, const Playing& playing = {}, const Change& change = {}) {
  Cooked cooked = bounded.cooked;
  for (CookedMeshlet& meshlet : cooked.meshes[0].meshlets) {
    if (change) change(meshlet.live);
  }
  const Scene& scene = bounded.scene;
  const std::string bytes = to_bounds_file(scene, cooked);
  bs::Mesh mesh = open_bounds(bytes, "changed").mesh(0);
  mesh.flags = 0;
  const uint32_t node = cooked.instances[0].source_node;
  Random random(7);
  LiveTally tally;
  for (uint32_t trial = 0; trial < seed_count(12); ++trial) {
    const Clip clip = scene.clips.empty() ? Clip() : scene.clips[random.below(scene.clips.size())];
    std::vector<glm::dmat4> palette =
        palette_of(scene, sample_pose(scene, clip, random.between(0, 1)), node, scene.meshes[0].primitives[0]);
    const double push = std::pow(10, random.between(-3, -1));
    const glm::dmat4 root = glm::translate(glm::dmat4(1), playing.place) * glm::mat4_cast(random.rotation());
    for (glm::dmat4& matrix : palette) {
      matrix[static_cast<int>(random.below(4))] += glm::dvec4(random.vector(push), 0);
      matrix = root * matrix;
    }
    std::vector<float> weights(scene.nodes[node].morph_weights.size());
    for (float& weight : weights)
      weight = static_cast<float>(random.between(playing.least_weight, playing.most_weight));
    LivePose(scene, mesh, palette, weights, playing.passes_weights).check(random, tally);
  }
  return tally;
}

// A curved sheet along X, with weights that pass from joint to joint. `morphs` each raise a ripple of their own.
Rig sheet(uint32_t columns, uint32_t joints, int morphs = 0) {
  constexpr uint32_t kRows = 4;
  Rig rig;
  for (uint32_t j = 0; j < joints; ++j)
    rig.joint(j == 0 ? kNone : j - 1, {.translation = {j == 0 ? 0 : 2.0 / joints, 0, 0}});
  for (uint32_t v = 0; v < columns * kRows; ++v) {
    const uint32_t column = v / kRows, row = v % kRows;
    const float along = static_cast<float>(column) / static_cast<float>(columns), y = 0.1F * static_cast<float>(row);
    const float at = along * static_cast<float>(joints - 1);
    const auto joint = static_cast<uint32_t>(at);
    rig.vertex({2 * along, y, 0.3F * y * y}, {{joint, 1 - (at - std::floor(at))}, {joint + 1, at - std::floor(at)}});
    if (column == 0 || row == 0) continue;
    rig.triangle(v - kRows - 1, v - 1, v);
    rig.triangle(v - kRows - 1, v, v - kRows);
  }
  for (int k = 0; k < morphs; ++k) {
    std::vector<glm::vec3> offsets;
    for (const glm::vec3& p : rig.primitive().positions)
      offsets.emplace_back(0, 0.05F * std::cos(p.x + static_cast<float>(k)),
                           0.05F * std::sin(3 * p.x + static_cast<float>(k)));
    rig.morph(offsets);
  }
  rig.turn(Rig::node_of(1), {0, 1, 0.3}, {0, 1}, {-25, 35});
  return rig;
}

const CookOptions kFineMeshlets = {.meshlets = {16, 16, Clustering::kStock}};

void scale_forms(CookedLiveMeshlet& live, CookedForm CookedTerm::*form, float factor) {
  for (CookedTerm& term : live.terms) {
    for (float& number : term.*form) number *= factor * factor;
  }
}

TEST(LiveBound, HoldsForTheDragonAndFailsWithASmallerSphereOrCone) {
  const Bounded dragon(samples::dragon({1500, 26, 2}), kFineMeshlets);
  const LiveTally tally = play(dragon);
  EXPECT_EQ(tally.escapes(), 0U);
  EXPECT_GT(tally.by_cone, 200U);
  using Live = CookedLiveMeshlet;
  EXPECT_GT(play(dragon, {}, [](Live& live) { live.sphere.radius *= 0.98F; }).outside_sphere, 0U);
  EXPECT_GT(play(dragon, {}, [](Live& live) { scale_forms(live, &CookedTerm::pull, 0.5F); }).outside_sphere, 0U);
  EXPECT_GT(play(dragon, {}, [](Live& live) { live.rim_share /= 4; }).outside_sphere, 0U);
  EXPECT_GT(play(dragon, {}, [](Live& live) { scale_forms(live, &CookedTerm::twist, 0.3F); }).facing, 0U);
  EXPECT_GT(play(dragon, {}, [](Live& live) { live.cone_sine *= live.cone_sine < 1 ? 0.97F : 1; }).facing, 0U);
}

// The same poses by the live bound, and then by the influences that stand in for it.
std::pair<LiveTally, LiveTally> play_both_ways(Bounded& bounded) {
  const LiveTally live = play(bounded);
  bounded.cooked.meshes[0].mesh_from_typical.clear();
  const LiveTally influences = play(bounded);
  EXPECT_EQ(live.escapes() + influences.escapes(), 0U);
  return {live, influences};
}

TEST(LiveBound, SpheresAcrossABentJointAreFarTighterThanThoseOfInfluences) {
  Rig elbow = sheet(12, 2);
  elbow.scene.clips.clear();
  elbow.turn(Rig::node_of(1), {0, 1, 0}, {0, 1}, {50, 110});
  Bounded bounded(elbow.scene, {.meshlets = {.clustering = Clustering::kStock}});
  const auto [live, influences] = play_both_ways(bounded);
  EXPECT_LT(live.radii, 0.6 * influences.radii);
}

TEST(LiveBound, ConesCullFarMoreThanThoseOfRigidMeshletsAlone) {
  Bounded dragon(samples::dragon({3000, 26, 2}), {.max_depth = 0});
  const auto [live, influences] = play_both_ways(dragon);
  EXPECT_GT(live.by_cone, 2 * influences.by_cone);
}

TEST(LiveBound, KeepsItsConesKilometresFromTheOrigin) {
  const Bounded bounded(sheet(60, 4).scene, kFineMeshlets);
  const LiveTally at_home = play(bounded), away = play(bounded, {.place = {3000, -200, 1000}});
  EXPECT_EQ(away.escapes(), 0U);
  EXPECT_GT(away.by_cone, at_home.by_cone * 95 / 100);
  EXPECT_GT(at_home.by_cone, 100U);
}

TEST(LiveBound, SplitsManyJointsIntoBatches) {
  const Bounded bounded(sheet(400, 300).scene, kFineMeshlets);
  EXPECT_GT(bounded.asset.mesh(0).live_joints.size(), 300U);
  EXPECT_EQ(play(bounded).escapes(), 0U);
}

TEST(LiveBound, GivesWayToInfluencesWhereOneMeshletHasTooManyJoints) {
  Rig rig;
  constexpr uint32_t kVertices = 21;
  for (uint32_t j = 0; j < kVertices * Rig::kInfluences; ++j) rig.joint(kNone);
  Random random(4);
  for (uint32_t v = 0; v < kVertices; ++v) {
    Rig::Weights weights;
    for (uint32_t k = 0; k < Rig::kInfluences; ++k) weights.emplace_back(v * Rig::kInfluences + k, 1);
    rig.vertex(random.vector(1), weights);
    if (v >= 2) rig.triangle(v - 2, v - 1, v);
  }
  const Bounded bounded(rig.scene);
  EXPECT_TRUE(bounded.asset.mesh(0).live_meshlets.empty());
  EXPECT_EQ(play(bounded).escapes(), 0U);
}

TEST(LiveBound, CoversEveryMorphWeightInRange) {
  const Bounded bounded(sheet(60, 4, 2).scene, kFineMeshlets);
  const LiveTally tally = play(bounded);
  EXPECT_EQ(tally.escapes(), 0U);
  EXPECT_GT(tally.by_cone, 100U);
  EXPECT_GT(play(bounded, {}, [](CookedLiveMeshlet& live) { live.morph_twist = 0; }).facing, 0U);
  EXPECT_GT(play(bounded, {.least_weight = 3, .most_weight = 4}).outside_sphere, 0U);
}

TEST(LiveWeights, TightenTheBoundsAndMayLeaveTheRange) {
  const Bounded bounded(sheet(60, 4, 6).scene, kFineMeshlets);
  const LiveTally in_range = play(bounded, {false, 0, 0.3}), live = play(bounded, {true, 0, 0.3});
  EXPECT_EQ(live.escapes(), 0U);
  EXPECT_LT(live.radii, 0.8 * in_range.radii);
  EXPECT_LT(live.diagonals, in_range.diagonals);
  EXPECT_EQ(play(bounded, {true, -4, 4}).escapes(), 0U);

  const Change no_spread = [](CookedLiveMeshlet& meshlet) {
    for (CookedMeshletMorph& morph : meshlet.morphs) morph.offsets.radius = morph.twist = 0;
  };
  const LiveTally too_small = play(bounded, {true, -4, 4}, no_spread);
  EXPECT_GT(too_small.outside_sphere, 0U);
  EXPECT_GT(too_small.facing, 0U);
}

TEST(LiveWeights, HoldForRandomRigs) {
  for (uint32_t seed = 0; seed < seed_count(12); ++seed) {
    const Bounded bounded(random_rig(seed),
                          {.meshlets = {12, 12}, .max_depth = 0, .padding = seed % 3 == 0 ? 0.01 : 0});
    const LiveTally tally = play(bounded, {true, -3, 3});
    EXPECT_EQ(tally.escapes(), 0U) << "seed " << seed;
  }
}

// Each frame is the whole shape somewhere else, so that all of them at once reach far beyond any one.
TEST(LiveWeights, GiveAFlipbookTheBoxOfItsTwoFrames) {
  constexpr int kFrames = 20;
  Rig rig;
  for (const glm::vec3& corner : {glm::vec3(1, 0, 0), glm::vec3(-1, 0, 0), glm::vec3(0, 1, 0)}) rig.vertex(corner);
  rig.triangle(0, 1, 2);
  for (int k = 0; k < kFrames; ++k) {
    const glm::quat turn = glm::angleAxis(0.15F * static_cast<float>(k), glm::vec3(0, 1, 0));
    std::vector<glm::vec3> offsets;
    for (const glm::vec3& position : rig.primitive().positions) offsets.push_back(turn * position - position);
    rig.morph(offsets);
  }
  const Bounded bounded(rig.scene);
  const bs::Mesh mesh = bounded.asset.mesh(0);
  const std::vector<bs::Mat4> identity(1);
  std::vector<float> weights(kFrames);
  weights[17] = weights[18] = 0.5F;
  const bs::Palette palette = bs::to_palette(identity, weights);
  const double extent = -(std::cos(0.15 * 17) + std::cos(0.15 * 18)) / 2;
  bs::Box crowd[1];
  bs::live_boxes(mesh, {&palette, 1}, crowd);
  const bs::Placement placement = {.policy = bs::Policy::kBindPose, .palette = {.morph_weights = weights}};
  for (const bs::Box& box : {bs::live_box(mesh, palette), bs::live_box(mesh, palette, {}), crowd[0],
                             bs::make_bounds(bounded.asset.instance(0), mesh, placement).local_box}) {
    EXPECT_GE(box.max.x, extent);
    EXPECT_LT(box.max.x, extent + 1e-4);
  }
  EXPECT_GT(bs::live_box(mesh, bs::to_palette(identity, std::span(weights).first(3))).max.x, 10);
  weights[1] = NAN;
  EXPECT_EQ(bs::live_box(mesh, palette).max.x, bs::kInfinity);
  EXPECT_EQ(bs::meshlet_sphere(mesh, 0, bs::Row::kAnyPose, palette).radius, bs::kInfinity);
}

}  // namespace
}  // namespace cooker
