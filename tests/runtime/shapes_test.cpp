// Transforms, overlaps and frusta.
#include <gtest/gtest.h>

#include "support/cameras.hpp"

namespace boundsmith {
namespace {

constexpr Box kCube = {{-1, -1, -1}, {1, 1, 1}};

glm::dvec3 cube_corner(int index) { return {index & 1 ? 1 : -1, index & 2 ? 1 : -1, index & 4 ? 1 : -1}; }

Mat4 turned_at(const glm::dvec3& position, double degrees, const glm::dvec3& axis) {
  return narrow(glm::rotate(glm::translate(glm::dmat4(1), position), glm::radians(degrees), axis));
}

TEST(Geometry, TransformedBoxIsTheBoxOfItsCorners) {
  cooker::Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Mat4 matrix = narrow(random_affine(random, 300));
    glm::dvec3 low(HUGE_VAL), high(-HUGE_VAL);
    for (int i = 0; i < 8; ++i) {
      low = glm::min(low, glm::dvec3(widen(matrix) * glm::dvec4(cube_corner(i), 1)));
      high = glm::max(high, glm::dvec3(widen(matrix) * glm::dvec4(cube_corner(i), 1)));
    }
    const Box box = transform(matrix, kCube);
    for (const glm::dvec3& spare : {low - widen(box.min), widen(box.max) - high}) {
      EXPECT_GE(std::min({spare.x, spare.y, spare.z}), 0);
      EXPECT_LT(glm::length(spare), 1e-3);
    }
  }
}

TEST(Geometry, SphereGrowsByMoreThanTheLongestColumnUnderShear) {
  Mat4 shear;
  shear.columns[1].x = 1;  // Its largest singular value is the golden ratio, and its longest column 1.414.
  EXPECT_GE(transform(shear, Sphere{{}, 1}).radius, 1.618034F);
  EXPECT_NEAR(transform(turned_at({}, 45, {1, 2, 3}), Sphere{{}, 1}).radius, 1, 1e-5);
}

TEST(Geometry, TouchingCountsAsOverlap) {
  EXPECT_TRUE(overlaps(kCube, Box{{1, 0, 0}, {2, 2, 2}}));
  EXPECT_FALSE(overlaps(kCube, Box{{1.01F, 0, 0}, {2, 2, 2}}));
  EXPECT_TRUE(overlaps(kCube, Sphere{{4, 5, 0}, 5}));
  EXPECT_FALSE(overlaps(kCube, Sphere{{4, 5, 0}, 4.99F}));
  EXPECT_TRUE(overlaps(Sphere{{}, 2}, Sphere{{3, 4, 0}, 3}));
  EXPECT_FALSE(overlaps(Sphere{{}, 2}, Sphere{{3, 4, 0}, 2.99F}));
  EXPECT_TRUE(contains(Sphere{{}, 5}, {3, 4, 0}));
  EXPECT_FALSE(contains(kCube, {0, 0, 1.01F}));
}

TEST(Geometry, OrientedBoxesAreTestedAsTheyStand) {
  const OrientedBox diamond = {kCube, turned_at({}, 45, {0, 0, 1})};
  EXPECT_TRUE(contains(diamond, {1.41F, 0, 0}));
  EXPECT_FALSE(contains(diamond, {0.8F, 0.8F, 0}));
  EXPECT_TRUE(overlaps(diamond, Sphere{{2, 2, 0}, 1.83F}));
  EXPECT_FALSE(overlaps(diamond, Sphere{{2, 2, 0}, 1.82F}));
  // Edge meets edge, so no face's normal parts them.
  EXPECT_TRUE(overlaps(diamond, OrientedBox{kCube, turned_at({2.82, 0, 0}, 45, {0, 1, 0})}));
  EXPECT_FALSE(overlaps(diamond, OrientedBox{kCube, turned_at({2.84, 0, 0}, 45, {0, 1, 0})}));
}

TEST(Geometry, NanAndInfinityAreNeverApart) {
  const Plane plane = {{1, 0, 0}, -100};
  for (const Box& odd : {kUnboundedBox, Box{{NAN, 9, 9}, {9, 9, 9}}}) {
    EXPECT_TRUE(overlaps(odd, kCube));
    EXPECT_TRUE(overlaps(odd, Sphere{{}, 1}));
    EXPECT_FALSE(is_outside({&plane, 1}, odd));
    EXPECT_FALSE(is_outside({&plane, 1}, OrientedBox{odd, {}}));
    EXPECT_EQ(transform(Mat4(), odd).max.y, kInfinity);
  }
  EXPECT_FALSE(is_outside({&plane, 1}, Sphere{{0, NAN, 0}, 1}));
  EXPECT_TRUE(overlaps(Sphere{{kInfinity, 0, 0}, 1}, Sphere{{}, 1}));
}

TEST(Frustum, EveryDepthConventionGivesTheSameVolume) {
  const std::pair<DepthRange, glm::dmat4> projections[] = {
      {DepthRange::kZeroToOne, glm::perspectiveZO(1.0, 1.0, 1.0, 10.0)},
      {DepthRange::kMinusOneToOne, glm::perspectiveNO(1.0, 1.0, 1.0, 10.0)},
      {DepthRange::kOneToZero, glm::perspectiveZO(1.0, 1.0, 10.0, 1.0)},
      {DepthRange::kOneToMinusOne, glm::perspectiveNO(1.0, 1.0, 10.0, 1.0)},
      {DepthRange::kZeroToOne, glm::orthoZO(-3.0, 3.0, -3.0, 3.0, 1.0, 10.0)}};
  for (const auto& [range, projection] : projections) {
    const Frustum frustum = make_frustum(narrow(projection), range);
    for (const float z : {-1.01F, -9.99F}) EXPECT_TRUE(is_inside(frustum, Sphere{{0, 0, z}, 0}));
    for (const float z : {-0.99F, -10.01F}) EXPECT_TRUE(is_outside(frustum, Sphere{{0, 0, z}, 0}));
    EXPECT_TRUE(is_outside(frustum, Sphere{{4, 0, -5}, 0.5F}));
    EXPECT_FALSE(is_outside(without_near(frustum), Sphere{{0, 0, -0.5F}, 0}));
    EXPECT_TRUE(is_outside(without_near(frustum), Sphere{{0, 0, -11}, 0}));
  }
}

TEST(Frustum, InfiniteFarPlaneCullsNothing) {
  const glm::dmat4 reversed = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0, -1}, {0, 0, 0.1, 0}};
  for (const Frustum& frustum :
       {make_frustum(narrow(reversed), DepthRange::kOneToZero),
        make_frustum(narrow(glm::infinitePerspective(1.0, 1.0, 0.1)), DepthRange::kMinusOneToOne)}) {
    EXPECT_TRUE(is_inside(frustum, Sphere{{0, 0, -1e20F}, 1}));
    EXPECT_TRUE(is_outside(frustum, Sphere{{0, 0, -0.05F}, 0}));
  }
}

TEST(Frustum, FarPlaneKeepsWhatRoundedDepthWouldDraw) {
  cooker::Random random(10);
  for (const auto& [near_distance, far_distance, offset] :
       {std::array{0.1, 1e5, 10.0}, {0.01, 1e3, 1e4}, {0.1, 1e3, 1e4}, {0.1, 1e3, 1.0}}) {
    size_t drawn = 0, dropped = 0;
    for (int camera = 0; camera < 50; ++camera) {
      const glm::dvec3 eye = random.vector(offset), forward = random.direction();
      const glm::mat4 matrix =
          glm::perspectiveZO(1.0, 1.5, near_distance, far_distance) * glm::lookAt(eye, eye + forward, {0, 1, 0});
      const Frustum frustum = make_frustum(std::bit_cast<Mat4>(matrix), DepthRange::kZeroToOne);
      for (int point = 0; point < 400; ++point) {
        const glm::vec3 p = eye + far_distance * (random.between(0.5, 1.5) * forward + random.vector(0.1));
        const glm::vec4 clip = matrix * glm::vec4(p, 1);
        drawn += clip.z <= clip.w ? 1 : 0;
        dropped += clip.z <= clip.w && is_outside(frustum, Sphere{{p.x, p.y, p.z}, 0}) ? 1 : 0;
      }
      // An everyday camera keeps a far plane that is within a few percent of its own.
      EXPECT_TRUE(offset > 1 || is_outside(frustum, Sphere{narrow(eye + 1.05 * far_distance * forward), 0}));
    }
    EXPECT_GT(drawn, 5000U);
    EXPECT_EQ(dropped, 0U);
  }
}

TEST(Frustum, BoxTestsAgreeWithTheCorners) {
  cooker::Random random(2);
  std::array<int, 2> outside{}, inside{};
  for (int trial = 0; trial < 2000; ++trial) {
    const Camera camera(random, {}, 20);
    const OrientedBox box = {kCube, narrow(random_affine(random, 8))};
    uint32_t all = UINT32_MAX, any = 0;
    for (int i = 0; i < 8; ++i) {
      const uint32_t bits = camera.beyond(widen(box.world_from_box) * glm::dvec4(cube_corner(i), 1));
      all &= bits;
      any |= bits;
    }
    EXPECT_EQ(is_outside(camera.frustum, box), all != 0);
    EXPECT_EQ(is_inside(camera.frustum, box), any == 0);
    const Box aligned = transform(box.world_from_box, kCube);
    EXPECT_LE(is_outside(camera.frustum, aligned), all != 0);
    EXPECT_LE(is_inside(camera.frustum, aligned), any == 0);
    ++outside[is_outside(camera.frustum, aligned)];
    ++inside[is_inside(camera.frustum, aligned)];
  }
  EXPECT_GT(std::min({outside[0], outside[1], inside[0], inside[1]}), 50);
}

TEST(Frustum, CubeFacesShareOutAllDirections) {
  const std::array<Frustum, 6> faces = make_cube_frusta({5, 6, 7}, 0.1F, 10);
  cooker::Random random(3);
  for (int trial = 0; trial < 200; ++trial) {
    const glm::dvec3 d = random.direction(), size = glm::abs(d);
    const int axis = size.x > std::max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    for (int face = 0; face < 6; ++face) {
      EXPECT_EQ(is_outside(faces[face], Sphere{narrow(glm::dvec3(5, 6, 7) + d), 0}), face != 2 * axis + (d[axis] < 0));
      EXPECT_TRUE(is_outside(faces[face], Sphere{narrow(glm::dvec3(5, 6, 7) + 18.0 * d), 0}));
    }
  }
}

TEST(Frustum, DirectionalLightFitsItsBoxes) {
  const Box boxes[] = {kCube, kUnboundedBox, {{4, 0, 0}, {5, 7, 1}}};
  const LightVolume above = fit_directional_light({0, -3, 0}, boxes);
  EXPECT_NEAR(above.box.max.z - above.box.min.z, 8, 1e-4);
  EXPECT_FALSE(is_outside(without_near(make_frustum(above)), Sphere{{0, 100, 0}, 0}));
  EXPECT_TRUE(is_outside(make_frustum(above), Sphere{{5.1F, 0, 0}, 0}));
  const Frustum slanted = make_frustum(fit_directional_light({1, -2, 3}, boxes));
  for (int i = 0; i < 8; ++i) EXPECT_FALSE(is_outside(slanted, Sphere{narrow(cube_corner(i)), 0}));
}

}  // namespace
}  // namespace boundsmith
