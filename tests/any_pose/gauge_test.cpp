// The identities and the inequality under the live bound, each on its own.
#include <gtest/gtest.h>

#include "bounds/any_pose/frame.hpp"
#include "bounds/any_pose/routes.hpp"
#include "generator/samples.hpp"
#include "motion/bounded_affine.hpp"
#include "support/cameras.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

// A cluster of vertices that each follow four joints, under a random typical pose and a random palette.
struct Tangle {
  static constexpr uint32_t kJoints = 4, kVertices = 12;

  explicit Tangle(Random& random) {
    Rig rig;
    for (uint32_t j = 0; j < kJoints; ++j) rig.joint(kNone);
    std::vector<uint32_t> vertices;
    for (uint32_t v = 0; v < kVertices; ++v) {
      Rig::Weights vertex_weights;
      for (uint32_t j = 0; j < kJoints; ++j) vertex_weights.emplace_back(j, random.between(0.01, 1));
      vertices.push_back(rig.vertex(random.vector(1), vertex_weights));
    }
    primitive = rig.primitive();
    cluster = make_cluster(primitive, true, vertices);
    for (uint32_t j = 0; j < kJoints; ++j) {
      space.typical_from_mesh.push_back(boundsmith::random_affine(random, 0.3));
      palette.push_back(boundsmith::random_affine(random, 1));
      joints.push_back(palette[j] * glm::inverse(space.typical_from_mesh[j]));
    }
    space.poses = {{joints.begin(), joints.end()}};
    tree = make_link_tree(UsualLinks(space, {&cluster, 1}), cluster, cluster.sphere);
    frame = joints[0];
    for (const LinkTree::Link& link : tree.links) {
      weights.push_back(static_cast<float>(random.between(0, 1)));
      links.push_back(joints[link.to] - joints[link.from]);
      frame += links.back() * double{weights.back()};
    }
  }

  Splits splits() const {
    Splits result = split_vertices(space, cluster, tree, cluster.positions, 1);
    result.subtract_frame(weights);
    return result;
  }

  glm::dvec3 moved_by_links(Levers levers) const {
    glm::dvec4 sum(0);
    for (size_t e = 0; e < links.size(); ++e) sum += links[e] * levers[e];
    return sum;
  }

  double value_of(std::span<const CookedForm> forms) const {
    double sum = 0;
    for (size_t e = 0; e < links.size(); ++e) sum += form_value(forms[e], glm::transpose(links[e]) * links[e]);
    return std::sqrt(sum);
  }

  Primitive primitive;
  VertexCluster cluster;
  TypicalSpace space;
  LinkTree tree;
  std::vector<glm::dmat4> palette, joints, links;
  std::vector<float> weights;
  glm::dmat4 frame;
};

TEST(Splits, FrameAndLeversAddUpToTheSkinnedVertex) {
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const Tangle tangle(random);
    const Splits splits = tangle.splits();
    for (uint32_t v = 0; v < Tangle::kVertices; ++v) {
      const glm::dvec3 split = glm::dvec3(tangle.frame * splits.typical(v)) + tangle.moved_by_links(splits.levers(v));
      EXPECT_LT(glm::distance(split, skin_vertex(tangle.primitive, v, tangle.palette, {})), 1e-12);
    }
  }
}

TEST(Gauge, BoundsEveryLinkAndIsReachedBySome) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    Tangle tangle(random);
    const Splits splits = tangle.splits();
    std::vector<GaugeSample> samples;
    for (uint32_t v = 0; v < Tangle::kVertices; v += 2) samples.push_back({splits.levers(v), splits.levers(v + 1)});
    const Gauge gauge(tangle.tree.links, samples, trial % 2 == 0 ? 0 : 0.1);
    const GaugeSample& sample = samples[random.below(samples.size())];
    const std::vector<CookedForm> forms = gauge.forms(gauge.size(sample.first, sample.second));

    // The worst links have one row each, C^-1 y.
    double closest = 0;
    for (int step = 0; step < 200; ++step) {
      const double angle = step * glm::pi<double>() / 200;
      std::vector<glm::dvec4> levers;
      for (size_t e = 0; e < forms.size(); ++e) {
        const CookedForm& f = forms[e];
        const glm::dmat4 half(f[0], f[4], f[8], f[7], 0, f[1], f[5], f[9], 0, 0, f[2], f[6], 0, 0, 0, f[3]);
        levers.push_back(std::cos(angle) * sample.first[e] + std::sin(angle) * sample.second[e]);
        const glm::dvec4 row = glm::inverse((half + glm::transpose(half)) / 2.0) * levers[e];
        tangle.links[e] = glm::outerProduct(glm::dvec4(1, 0, 0, 0), row);
      }
      closest = std::max(closest, glm::length(tangle.moved_by_links(levers)) / tangle.value_of(forms));
    }
    EXPECT_LE(closest, 1);
    EXPECT_GT(closest, 0.99);
  }
}

TEST(Routes, LengthAndLeversBoundTheVertexAndBeatTheStraightWay) {
  Random random(3);
  int rerouted = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const Tangle tangle(random);
    double stretch = largest_stretch(glm::dmat3(tangle.frame));
    for (const glm::dmat4& joint : tangle.joints) stretch = std::max(stretch, largest_stretch(glm::dmat3(joint)));
    Splits splits = tangle.splits();
    const glm::dvec4 center(random.vector(0.3), 1);
    for (uint32_t v = 0; v < Tangle::kVertices; ++v) {
      const glm::dvec3 straight = splits.typical(v) - center;
      const double before = glm::length(straight) + usual_movement(tangle.tree, splits.levers(v));
      const double length = reroute(tangle.tree, tangle.weights, straight, 1, splits.all(v).subspan(1));
      const glm::dvec3 vertex = skin_vertex(tangle.primitive, v, tangle.palette, {});
      const glm::dvec3 by_legs = vertex - glm::dvec3(tangle.frame * center) - tangle.moved_by_links(splits.levers(v));
      EXPECT_LE(glm::length(by_legs), stretch * length);
      EXPECT_LE(length + usual_movement(tangle.tree, splits.levers(v)), before);
      rerouted += length > glm::length(straight) ? 1 : 0;
    }
  }
  EXPECT_GT(rerouted, 100);
}

// A compiler that skipped the rounding to floats would leave an error of about 1e-8.
TEST(TypicalSpace, InvertsExactlyTheFloatsThatTheFileHolds) {
  const Scene scene = samples::dragon({1500, 26, 2});
  const TypicalSpace space = make_typical_space(sample_blends(scene), scene.meshes[0].primitives[0], &scene.skins[0]);
  ASSERT_GT(space.mesh_from_typical.size(), 20U);
  for (size_t j = 0; j < space.mesh_from_typical.size(); ++j) {
    const glm::dmat4 product = space.typical_from_mesh[j] * glm::dmat4(glm::dmat4x3(space.mesh_from_typical[j]));
    for (int column = 0; column < 4; ++column)
      EXPECT_LT(glm::distance(product[column], glm::dmat4(1)[column]), 1e-13) << "joint " << j;
  }
}

}  // namespace
}  // namespace cooker
