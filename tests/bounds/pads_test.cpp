// Pads of whole pieces, with no refining to hide one that is too small, against densely played vertices.
#include "bounds/clip/pads.hpp"

#include <gtest/gtest.h>

#include "bounds/clip/faces.hpp"
#include "motion/random_motion.hpp"
#include "motion/ratio_meter.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

// One triangle on two joints, with a morph. Few things move at once, so that each term of a pad is often the only one.
Scene padded_triangle(Random& random, bool with_errors) {
  Rig rig;
  const uint32_t root = rig.joint(kNone);
  rig.joint(root, {.translation = random.vector(1)});
  const glm::dvec3 center = random.vector(1);
  const double size = random.one_in(2) ? 0.01 : 1;
  const bool is_blended = !random.one_in(3);
  std::vector<glm::vec3> offsets;
  for (uint32_t corner = 0; corner < 3; ++corner) {
    const float weight = is_blended && corner != 0 ? static_cast<float>(random.below(3)) / 2 : 1;
    rig.vertex(center + random.vector(size), {{0, 1 - weight}, {1, weight}});
    offsets.emplace_back(random.vector(1));
  }
  rig.triangle(0, 1, 2);
  if (random.one_in(2)) offsets.assign(3, offsets[0]);
  const bool is_morphed = random.one_in(2);
  if (is_morphed) rig.morph(offsets);

  rig.clip("Clip");
  const auto animate = [&](uint32_t node, Property property) {
    Channel channel =
        random_channel(random, property, random.one_in(2) ? Interpolation::kLinear : Interpolation::kCubicSpline);
    channel.node = node;
    if (with_errors) channel.error = random.between(0, 0.2);
    rig.scene.clips[0].channels.push_back(channel);
  };
  for (const Property property : {Property::kTranslation, Property::kRotation, Property::kScale}) {
    if (random.one_in(8)) animate(Rig::node_of(0), property);
    if (random.one_in(3)) animate(Rig::node_of(1), property);
  }
  if (is_morphed) animate(0, Property::kMorphWeights);
  return rig.scene;
}

using Triangle = std::vector<glm::dvec3>;

// The triangle in the principal joint's space, or in the scene's if that is kNone.
Triangle posed_triangle(const Scene& scene, const Pose& pose, uint32_t principal) {
  const Primitive& primitive = scene.meshes[0].primitives[0];
  std::vector<glm::dmat4> palette = palette_of(scene, pose, 0, primitive);
  const glm::dmat4 origin_from_scene = principal == kNone ? glm::dmat4(1) : glm::inverse(palette[principal]);
  for (glm::dmat4& matrix : palette) matrix = origin_from_scene * matrix;
  return skin_vertices(primitive, palette, pose.morph_weights[0]);
}

// The piece is in every lane.
struct PaddedPiece {
  Pads pads;
  Face face;
};

PaddedPiece pad_piece(const Scene& scene, uint32_t principal, const Piece& piece) {
  const AnimatedScene animated = make_animated_scene(scene, make_timeline(scene, Slicing::kWholeClips, 0), {});
  const std::vector<Frame> frames = {joint_frame(scene.skins[0], 0), joint_frame(scene.skins[0], 1)};
  const JointPaths paths = make_joint_paths(animated, principal == kNone ? Frame() : frames[principal], frames);
  const VertexCluster cluster = make_cluster(scene.meshes[0].primitives[0], true, std::vector<uint32_t>{0, 1, 2});
  const std::vector<uint32_t> slots = slots_in(std::vector<uint32_t>{0, 1}, cluster);
  const ClipMotion clip(animated, paths, 0, 1);
  PieceBlock pieces;
  pieces.fill(piece);
  BlockMotion block(animated, paths);
  block.start_block(clip, pieces);
  ClusterMotion motion;
  gather_motion(cluster, slots, principal, block, motion);
  return {pads_of(cluster, motion), make_faces(cluster, std::vector<uint8_t>{0, 1, 2}, principal).at(0)};
}

struct PadMeters {
  RatioMeter vertices, edges;

  // `drift` is each vertex minus the point on its chord.
  void measure(const PaddedPiece& padded, const Triangle& drift, Lanes Allowance<Lanes>::*version) {
    const Pads& pads = padded.pads;
    for (const glm::dvec3& vertex : drift) vertices.measure(glm::length(vertex), (pads.vertex.*version)[0]);
    for (size_t k = 0; k < 2; ++k) {
      const Edge& edge = padded.face.edges[k];
      const double pad = (pads.per_length.*version)[0] * edge.length +
                         (pads.per_weight_change.*version)[0] * edge.weight_change +
                         (pads.per_morph_change.*version)[0] * edge.morph_change + pads.per_edge[0];
      edges.measure(glm::distance(drift[padded.face.corners[k + 1]], drift[padded.face.corners[0]]), pad);
    }
  }
};

PadMeters meter_pads(bool with_errors) {
  PadMeters meters;
  for (uint32_t seed = 0; seed < seed_count(600); ++seed) {
    Random random(seed);
    const Scene scene = padded_triangle(random, with_errors);
    const uint32_t principal = std::array{0U, 1U, kNone}[seed % 3];
    const Piece piece = random_piece(random, static_cast<Pace>(random.below(3)));
    const PaddedPiece padded = pad_piece(scene, principal, piece);
    const Clip& clip = scene.clips[0];
    const Triangle start =
        posed_triangle(scene, sample_pose(scene, clip, piece.start, blend_of(piece.pace)), principal);
    const Triangle end = posed_triangle(scene, sample_pose(scene, clip, piece.end, blend_of(piece.pace)), principal);
    for (int step = 0; step <= kSteps; step += 2) {
      const RotationBlend blend =
          piece.pace == Pace::kEither && random.one_in(2) ? RotationBlend::kNlerp : blend_of(piece.pace);
      Triangle drift = posed_triangle(scene, strayed_pose(scene, clip, time_at(piece, step), blend, random), principal);
      for (size_t v = 0; v < 3; ++v) drift[v] -= glm::mix(start[v], end[v], 1.0 * step / kSteps);
      meters.measure(padded, drift, with_errors ? &Allowance<Lanes>::with_margins : &Allowance<Lanes>::as_authored);
    }
  }
  return meters;
}

TEST(Pads, VerticesAndEdgesStayNearTheirChords) {
  const PadMeters meters = meter_pads(false);
  EXPECT_TRUE(meters.vertices.holds_but_not_times(0.95));
  EXPECT_TRUE(meters.edges.holds_but_not_times(0.95));
}

TEST(Pads, CoverEveryCurveWithinTheChannelsErrors) {
  const PadMeters meters = meter_pads(true);
  EXPECT_TRUE(meters.vertices.holds_but_not_times(0.95));
  EXPECT_TRUE(meters.edges.holds_but_not_times(0.95));
}

// One end follows the principal joint and the other its mirror image, so a morph pulls them opposite ways.
TEST(Pads, AMorphsErrorCountsAtBothEndsOfAnEdge) {
  Rig rig;
  rig.joint(rig.joint(kNone));
  for (const uint32_t joint : {0U, 1U, 1U}) rig.vertex({0, 0, 0}, {{joint, 1}});
  rig.morph({{1, 0, 0}, {1, 0, 0}, {1, 0, 0}});
  rig.animate(Rig::node_of(1), Property::kScale, {0}, {-1, -1, -1});
  rig.animate(0, Property::kMorphWeights, {0}, {0});
  const Clip& clip = rig.scene.clips[0];
  rig.scene.clips[0].channels[1].error = 0.1;
  Random random(0);
  const Triangle drift = posed_triangle(rig.scene, strayed_pose(rig.scene, clip, 0, RotationBlend::kSlerp, random), 0);
  PadMeters meters;
  meters.measure(pad_piece(rig.scene, 0, {0, 0}), drift, &Allowance<Lanes>::with_margins);
  EXPECT_TRUE(meters.edges.holds_but_not_times(0.99));
}

// A search is steered by the pads as authored, so it ends only if they vanish with the piece's length.
TEST(Pads, ErrorsLeaveNothingInWhatSteersASearch) {
  uint32_t with_errors = 0;
  for (uint32_t seed = 0; seed < 50; ++seed) {
    Random random(seed);
    const Pads pads = pad_piece(padded_triangle(random, true), seed % 2, {2, 2, Pace::kSlerp}).pads;
    Allowance<double> sum = {0, 0};
    for (const Allowance<Lanes>& pad : {pads.vertex, pads.per_length, pads.per_weight_change, pads.per_morph_change}) {
      sum.as_authored += pad.as_authored[0];
      sum.with_margins += pad.with_margins[0];
    }
    EXPECT_LT(sum.as_authored, 1e-9) << seed;
    if (sum.with_margins > 1e-3) ++with_errors;
  }
  EXPECT_GT(with_errors, 25U);
}

}  // namespace
}  // namespace cooker
