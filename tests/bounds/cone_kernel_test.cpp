// The cone kernel, against the normals of triangles that move anywhere within their pads.
#include <gtest/gtest.h>

#include "bounds/clip/kernels.hpp"
#include "support/random_rig.hpp"
#include "support/simd_targets.hpp"

namespace cooker {
namespace {

const glm::dvec3 kConeAxis(0, 0, 1);

// A triangle with one corner at zero, whose edges run along chords.
struct MovingFace {
  BothEnds<glm::dvec3> u, v;
  double pad = 0;  // Of u.
};

// Each edge draws on all four kinds of pad. The first takes all of a MovingFace's pad, and the second a share.
constexpr Face kPaddedFace = {{0, 1, 2}, {{{2, 0.25, 0.5}, {0.25, 0.25, 0.25}}}};
constexpr double kShareOfEachKind = 1 / 3.75;
constexpr double kSecondEdgeShare = 1.75 / 3.75;

MovingFace random_face(Random& random, double pad, double travel) {
  const glm::dvec3 u = glm::dvec3(1, 0, 0) + random.vector(0.3);
  const glm::dvec3 v = glm::dvec3(0, 1, 0) + random.vector(0.3);
  return {{u, u + random.vector(travel)}, {v, v + random.vector(travel)}, pad};
}

ConeLanes run_kernel(std::span<const MovingFace, kLaneCount> faces, double known, double pad_factor,
                     double least_normal = 1e-6) {
  std::vector<PointLanes> points(3);
  EdgePadLanes pads;
  for (size_t lane = 0; lane < kLaneCount; ++lane) {
    for (size_t end = 0; end < 2; ++end) {
      for (int axis = 0; axis < 3; ++axis) {
        points[1][end][axis][lane] = faces[lane].u[end][axis];
        points[2][end][axis][lane] = faces[lane].v[end][axis];
      }
    }
    for (Lanes* kind : {&pads.per_length, &pads.per_weight_change, &pads.per_morph_change, &pads.per_edge})
      (*kind)[lane] = faces[lane].pad * pad_factor * kShareOfEachKind;
  }
  std::vector<double> face_bounds = {HUGE_VAL};
  const ConeLanes cone =
      cone_cotangents({points, {&kPaddedFace, 1}, kConeAxis, least_normal, known, pads}, face_bounds);
  EXPECT_EQ(face_bounds[0], *std::min_element(cone.bound.begin(), cone.bound.end()));
  return cone;
}

double least_sampled_cotangent(const MovingFace& face, Random& random) {
  double least = HUGE_VAL;
  for (int sample = 0; sample < 27; ++sample) {
    const double t = sample % 9 / 8.0;
    const glm::dvec3 u = glm::mix(face.u[0], face.u[1], t) + face.pad * random.direction();
    const glm::dvec3 v = glm::mix(face.v[0], face.v[1], t) + face.pad * kSecondEdgeShare * random.direction();
    const glm::dvec3 normal = glm::cross(u, v);
    least = std::min(least, normal.z / std::hypot(normal.x, normal.y));
  }
  return least;
}

struct ConeEscapes {
  uint32_t from_bound = 0;
  uint32_t from_ends = 0;  // From the cone of the two ends alone.
};

ConeEscapes count_cone_escapes(double pad, double travel, double pad_factor) {
  ConeEscapes escapes;
  for (uint32_t seed = 0; seed < seed_count(40); ++seed) {
    Random random(seed);
    std::array<MovingFace, kLaneCount> faces;
    for (MovingFace& face : faces) face = random_face(random, pad, travel);
    const double known = seed % 2 == 0 ? HUGE_VAL : random.between(1, 5);
    const ConeLanes cone = run_kernel(faces, known, pad_factor);
    for (size_t lane = 0; lane < kLaneCount; ++lane) {
      const double sampled = std::max(least_sampled_cotangent(faces[lane], random), 0.0) * (1 + 1e-9);
      const double at_ends = std::min(cone.seen[lane], known);
      if (sampled < at_ends) ++escapes.from_ends;
      if (sampled < std::min(at_ends, cone.bound[lane])) ++escapes.from_bound;
    }
  }
  return escapes;
}

TEST(ConeKernel, HoldsNormalsWithinTheEdgesPads) {
  boundsmith::on_every_simd_target([] {
    EXPECT_EQ(count_cone_escapes(0.05, 0, 1).from_bound, 0U);
    EXPECT_EQ(count_cone_escapes(0.2, 0.4, 1).from_bound, 0U);
  });
  EXPECT_GT(count_cone_escapes(0.05, 0, 0.4).from_bound, 0U);
}

// Both edges cut the corner of a quarter turn, so in the middle the face is smaller and leans more.
TEST(ConeKernel, HoldsTheBulgeBetweenTheEnds) {
  Random random(0);
  std::array<MovingFace, kLaneCount> faces;
  for (size_t lane = 0; lane < kLaneCount; ++lane) {
    const double rise = 0.05 * static_cast<double>(lane + 1);
    faces[lane] = {.u = {{{1, 0, rise}, {0, 1, rise}}}, .v = {{{0, 1, 0}, {-1, 0, 0}}}};
  }
  const ConeLanes cone = run_kernel(faces, HUGE_VAL, 1);
  for (size_t lane = 0; lane < kLaneCount; ++lane) {
    const double sampled = least_sampled_cotangent(faces[lane], random);
    EXPECT_LT(sampled, 0.8 * cone.seen[lane]);
    EXPECT_GE(sampled, cone.bound[lane]);
  }
  const ConeEscapes escapes = count_cone_escapes(0, 0.8, 1);
  EXPECT_EQ(escapes.from_bound, 0U);
  EXPECT_GT(escapes.from_ends, 0U);
}

// One edge passes through zero just before the other, so for a moment the face points backwards.
TEST(ConeKernel, GivesNoConeToAFaceThatFlipsBetweenItsEnds) {
  std::array<MovingFace, kLaneCount> faces;
  faces.fill({.u = {{{1, 0, 0}, {-1, 0, 0}}}, .v = {{{0, 1, 0}, {0, -1.1, 0}}}});
  const ConeLanes cone = run_kernel(faces, HUGE_VAL, 1);
  EXPECT_EQ(cone.seen[0], HUGE_VAL);
  EXPECT_EQ(cone.bound[0], 0);
}

TEST(ConeKernel, LeavesOutOnlyFacesWhoseBoundIsInsideTheKnownCone) {
  Random random(0);
  std::array<MovingFace, kLaneCount> faces;
  faces.fill(random_face(random, 0.05, 0.1));
  const double own = run_kernel(faces, HUGE_VAL, 1).bound[0];
  EXPECT_EQ(run_kernel(faces, own * 1.001, 1).bound[0], own);
  EXPECT_EQ(run_kernel(faces, own * 0.999, 1).bound[0], HUGE_VAL);
}

TEST(ConeKernel, ExemptsAFaceOnlyIfItStaysTinyWithinItsPads) {
  std::array<MovingFace, kLaneCount> faces;
  faces.fill({.u = {{{0.01, 0, 0}, {0.01, 0, 0}}}, .v = {{{0, -0.01, 0}, {0, -0.01, 0}}}});  // It faces backwards.
  faces[1].pad = 0.01;        // Its normal can grow from 1e-4 to 2.9e-4.
  faces[2] = {.pad = 0.025};  // A point, whose pads alone allow a normal of 2.9e-4.
  const ConeLanes cone = run_kernel(faces, HUGE_VAL, 1, 2.8e-4);
  EXPECT_EQ(cone.bound[0], HUGE_VAL);
  EXPECT_EQ(cone.bound[1], 0);
  EXPECT_EQ(cone.bound[2], 0);
}

}  // namespace
}  // namespace cooker
