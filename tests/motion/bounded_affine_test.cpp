// The inequalities that a BoundedAffine states, against differences of played matrices.
#include "motion/bounded_affine.hpp"

#include <gtest/gtest.h>

#include "motion/random_motion.hpp"
#include "motion/ratio_meter.hpp"

namespace cooker {
namespace {

enum class Crossing : uint8_t { kDown, kUp };

NodeLanes still_node(const Transform& transform, const TransformErrors& errors) {
  NodeLanes node{.errors = errors};
  hold(transform.translation, node.translation);
  hold(transform.rotation, node.rotation);
  hold(transform.scale, node.scale);
  return node;
}

// Random nodes, outermost first.
class NodeChain {
 public:
  NodeChain(Random& random, const std::vector<Crossing>& crossings) {
    for (const Crossing crossing : crossings) links_.push_back({RandomNode(random), crossing == Crossing::kUp});
  }

  BoundedAffine bounded(const PieceBlock& block) const {
    BoundedAffine product{};
    for (const Link& link : links_) {
      const NodeLanes curves = link.node.lanes(block);
      BoundedAffine step;
      if (link.upward) {
        node_from_parent(curves, step);
      } else {
        parent_from_node(curves, step);
      }
      const BoundedAffine outer = product;
      product = step;
      if (&link != &links_.front()) compose(outer, step, product);
    }
    return product;
  }

  // Whether the rates describe the played curve, rather than a stand-in for a spline that nears zero.
  bool is_smooth(const Piece& piece) const {
    return std::all_of(links_.begin(), links_.end(),
                       [&](const Link& link) { return link.node.curves(piece).rotation.slack < 2; });
  }

  template <typename Play>
  glm::dmat4x3 product_of(Play play) const {
    glm::dmat4 product(1);
    for (const Link& link : links_) product *= link.upward ? glm::inverse(play(link.node)) : play(link.node);
    return {product};
  }

 private:
  struct Link {
    RandomNode node;
    bool upward;
  };
  std::vector<Link> links_;
};

// Each inequality holds at every point if it holds at the pivot and for the linear part.
struct AffineMeters {
  RatioMeter size, linear_speed, linear_bend, linear_slack, pivot_speed, pivot_bend, pivot_slack;

  void measure_rates(const BoundedAffine& bound, size_t lane, const std::vector<glm::dmat4x3>& played) {
    constexpr double kNoise = 1e-9;
    for (int i = 1; i < kSteps; ++i) {
      const glm::dmat4x3 speed = (played[i + 1] - played[i]) * double{kSteps};
      const glm::dmat4x3 bend = (played[i + 1] - 2.0 * played[i] + played[i - 1]) * double{kSteps * kSteps};
      linear_speed.measure(operator_norm(glm::dmat3(speed)), bound.linear.speed[lane], kNoise);
      linear_bend.measure(operator_norm(glm::dmat3(bend)), bound.linear.bend[lane], kNoise);
      pivot_speed.measure(glm::length(apply(speed, in_lane(bound.pivot, lane))), bound.pivot_speed[lane], kNoise);
      pivot_bend.measure(glm::length(apply(bend, in_lane(bound.pivot, lane))), bound.pivot_bend[lane], kNoise);
    }
  }

  void measure_slack(const BoundedAffine& bound, size_t lane, const glm::dmat4x3& played, const glm::dmat4x3& strayed) {
    size.measure(operator_norm(glm::dmat3(strayed)), bound.linear.size[lane]);
    linear_slack.measure(operator_norm(glm::dmat3(strayed - played)), bound.linear_slack.with_margins[lane]);
    pivot_slack.measure(glm::length(apply(strayed - played, in_lane(bound.pivot, lane))),
                        bound.pivot_slack.with_margins[lane]);
  }
};

void expect_inequalities_hold(const std::vector<Crossing>& crossings, double shrink) {
  AffineMeters meters;
  for (uint32_t seed = 0; seed < seed_count(250); ++seed) {
    Random random(seed);
    const NodeChain chain(random, crossings);
    const Piece piece = random_piece(random, static_cast<Pace>(seed % 3));
    if (!chain.is_smooth(piece)) continue;
    Random for_other_lanes(seed + 1);
    PieceBlock block = random_block(for_other_lanes);
    if (seed % 2 == 0) block.fill(piece);  // Blocks that lie on their keys take a shorter way.
    const size_t lane = seed / 2 % kLaneCount;
    block[lane] = piece;
    const BoundedAffine bound = chain.bounded(block);
    const RotationBlend smooth_blend = blend_of(piece.pace);
    const RotationBlend true_blend = piece.pace == Pace::kEither ? RotationBlend::kNlerp : smooth_blend;
    std::vector<glm::dmat4x3> played;
    for (int step = 0; step <= kSteps; ++step) {
      const double time = time_at(piece, step);
      played.push_back(chain.product_of([&](const RandomNode& node) { return node.played(time, smooth_blend); }));
      if (step % 2 != 0) continue;
      const glm::dmat4x3 strayed =
          chain.product_of([&](const RandomNode& node) { return node.strayed(time, true_blend, random); });
      meters.measure_slack(bound, lane, played.back(), strayed);
    }
    meters.measure_rates(bound, lane, played);
    const glm::dvec3 point = random.vector(1);
    ASSERT_LT(glm::distance(apply(in_lane(bound.ends[0], lane), point), apply(played.front(), point)), 1e-10) << seed;
    ASSERT_LT(glm::distance(apply(in_lane(bound.ends[1], lane), point), apply(played.back(), point)), 1e-10) << seed;
  }
  EXPECT_TRUE(meters.size.holds_but_not_times(shrink));
  EXPECT_TRUE(meters.linear_speed.holds_but_not_times(shrink));
  EXPECT_TRUE(meters.linear_bend.holds_but_not_times(shrink));
  EXPECT_TRUE(meters.linear_slack.holds_but_not_times(shrink));
  EXPECT_TRUE(meters.pivot_speed.holds_but_not_times(shrink));
  EXPECT_TRUE(meters.pivot_bend.holds_but_not_times(shrink));
  EXPECT_TRUE(meters.pivot_slack.holds_but_not_times(shrink));
}

TEST(BoundedAffine, ParentFromNodeHolds) { expect_inequalities_hold({Crossing::kDown}, 0.9); }
TEST(BoundedAffine, NodeFromParentHolds) { expect_inequalities_hold({Crossing::kUp}, 0.9); }
TEST(BoundedAffine, ComposeHoldsDownALimb) { expect_inequalities_hold({Crossing::kDown, Crossing::kDown}, 0.85); }
TEST(BoundedAffine, ComposeHoldsUpALimb) { expect_inequalities_hold({Crossing::kUp, Crossing::kUp}, 0.7); }

TEST(BoundedAffine, ComposeHoldsFromOneLimbToAnother) {
  expect_inequalities_hold({Crossing::kUp, Crossing::kDown, Crossing::kDown}, 0.6);
}

// The inner pivot starts and ends on the outer one, so all of the lever lies between the ends.
TEST(BoundedAffine, ComposeCountsALeverThatVanishesAtBothEnds) {
  const Bezier<glm::dvec3> there_and_back = {{{{0, 0, 0}, {4, 0, 0}, {4, 0, 0}, {0, 0, 0}}}, false};  // Peaks at 3.
  NodeLanes inner = still_node({}, {});
  set_lane(inner.translation, 0, there_and_back);
  const NodeLanes outer = still_node({}, {.scale = 0.1});
  BoundedAffine outer_map, inner_map, product;
  parent_from_node(outer, outer_map);
  parent_from_node(inner, inner_map);
  compose(outer_map, inner_map, product);
  EXPECT_NEAR(product.pivot_slack.with_margins[0], 0.3, 1e-12);
}

TEST(BoundedAffine, AScaleWithinItsErrorOfZeroHasNoInverse) {
  NodeLanes node = still_node({.translation = glm::dvec3(1), .scale = {1, 0.01, 1}}, {.scale = 0.005});
  BoundedAffine inverse;
  node_from_parent(node, inverse);
  EXPECT_NEAR(inverse.linear.size[0], 200, 1e-9);
  node.errors.scale = 0.01;
  node_from_parent(node, inverse);
  EXPECT_FALSE(std::isfinite(inverse.linear.size[0]));
  EXPECT_FALSE(std::isfinite(in_lane(inverse.ends[0], 0)[3].y));
}

TEST(BoundedAffine, LargestStretchHoldsUnderShear) {
  RatioMeter meter;
  Random random(0);
  for (uint32_t trial = 0; trial < seed_count(500); ++trial) {
    const glm::dmat3 matrix{random.vector(1), random.vector(1), random.vector(1)};
    meter.measure(operator_norm(matrix), largest_stretch(matrix));
  }
  EXPECT_TRUE(meter.holds_but_not_times(0.98));
}

}  // namespace
}  // namespace cooker
