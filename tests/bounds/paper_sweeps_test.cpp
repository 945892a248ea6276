// The paper's sweep of a box across one node, against the played corners of that box.
#include <gtest/gtest.h>

#include "bounds/paper/paper_boxes.hpp"
#include "motion/random_motion.hpp"
#include "motion/ratio_meter.hpp"

namespace cooker {
namespace {

// Measures each coordinate's distance from the middle of the swept box, against half of the box's side.
RatioMeter meter_sweeps(bool upward) {
  RatioMeter meter;
  for (uint32_t seed = 0; seed < seed_count(400); ++seed) {
    Random random(seed);
    const RandomNode node(random);
    const Piece piece = random_piece(random, Pace::kEither);
    const NodeSweep sweep =
        make_sweep(node.curves(piece), node.curves({piece.start, piece.end, Pace::kNlerp}).rotation);
    const glm::dvec3 corner = random.vector(2);
    const WideBox box = {corner, random.one_in(2) ? corner : corner + glm::abs(random.vector(1))};
    const WideBox swept = upward ? sweep_to_node(sweep, box) : sweep_to_parent(sweep, box);
    const glm::dvec3 middle = (swept.min + swept.max) / 2.0;
    for (int step = 0; step <= kSteps; ++step) {
      const glm::dmat4 parent_from_node =
          node.strayed(time_at(piece, step), static_cast<RotationBlend>(seed % 2), random);
      const glm::dmat4x3 matrix(upward ? glm::inverse(parent_from_node) : parent_from_node);
      for (const glm::dvec3& point : Corners(box)) {
        const glm::dvec3 offset = glm::abs(apply(matrix, point) - middle);
        for (int axis = 0; axis < 3; ++axis) meter.measure(offset[axis], swept.max[axis] - middle[axis]);
      }
    }
  }
  return meter;
}

TEST(PaperSweeps, HoldABoxOnItsWayToTheParent) { EXPECT_TRUE(meter_sweeps(false).holds_but_not_times(0.999)); }
TEST(PaperSweeps, HoldABoxOnItsWayToTheNode) { EXPECT_TRUE(meter_sweeps(true).holds_but_not_times(0.999)); }

// The arc between the ends is a single rotation here, so the slack alone must hold the swing.
TEST(PaperSweeps, HoldASplineThatSwingsOutAndBack) {
  const Channel channel = {.property = Property::kRotation,
                           .interpolation = Interpolation::kCubicSpline,
                           .times = {0, 1},
                           .values = {0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0.02F, 0, 0, 0, -0.02F, 0, 0, 0, 0, 1, 0, 0, 0, 0}};
  const Turn turn = rotation_curve(channel, {0, 1});
  const NodeCurves curves = {.translation = Bezier<glm::dvec3>::constant(glm::dvec3(0)),
                             .rotation = turn,
                             .scale = Bezier<glm::dvec3>::constant(glm::dvec3(1))};
  const glm::dvec3 point(1, 0, 0);
  const WideBox swept = sweep_to_parent(make_sweep(curves, turn), {point, point});
  RatioMeter meter;
  meter.measure((played_rotation(channel, 0.5, RotationBlend::kSlerp) * point).y, swept.max.y);
  EXPECT_TRUE(meter.holds_but_not_times(0.95));
}

}  // namespace
}  // namespace cooker
