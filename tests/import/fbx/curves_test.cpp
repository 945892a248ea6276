#include <cmath>
#include <functional>

#include "playing.hpp"

namespace cooker::fbx_test {
namespace {

// A take that moves one model along X.
struct Slide {
  explicit Slide(const Keys& keys, double start = 0, double stop = 1)
      : curve(file.animate(file.take("Slide", start, stop), file.model("Box"), "Lcl Translation", {keys, {}, {}})) {}

  Channel channel(const Encoding& encoding = {}) const {
    return channel_of(file.read(encoding).scene, "Box", Property::kTranslation);
  }
  double at(double time) const { return sample_channel(channel(), time)[0]; }

  FbxFile file;
  Entry& curve;
};

// The stated error must hold, and must not be so far above the true one that this could not tell.
void expect_error_is_a_close_bound(const Channel& channel, double worst) {
  EXPECT_LE(worst, channel.error + 1e-6);
  EXPECT_GT(worst, channel.error / 100);
}

void expect_rotation_follows(const FbxFile& file, const std::function<glm::dmat4(double)>& truth) {
  const Channel channel = channel_of(file.read().scene, "Box", Property::kRotation);
  double worst = 0;
  for (double t = 0; t <= 1; t += 0.00137) {
    const std::vector<double> q = sample_channel(channel, t);
    const glm::dquat gap = glm::normalize(glm::dquat(q[3], q[0], q[1], q[2])) * glm::inverse(glm::quat_cast(truth(t)));
    worst = std::max(worst, 2 * std::asin(glm::length(glm::dvec3(gap.x, gap.y, gap.z))));
  }
  EXPECT_LE(channel.error, 1e-4);
  expect_error_is_a_close_bound(channel, worst);
}

TEST(FbxCurves, LinearSteppedAndPlainCubicKeysAreExact) {
  const Channel linear = Slide({{0, 1}, {0.25, 3}, {1, 0}}).channel();
  EXPECT_EQ(linear.interpolation, Interpolation::kLinear);
  EXPECT_EQ(linear.times, (std::vector<float>{0, 0.25, 1}));
  EXPECT_EQ(linear.error, 0);
  const Channel stepped = Slide({{0, 1, kHold}, {0.5, 3, kHold}, {1, 0}}).channel();
  EXPECT_EQ(stepped.interpolation, Interpolation::kStep);
  EXPECT_EQ(stepped.error, 0);
  for (const bool binary : {false, true}) {
    const Channel cubic = Slide({{0, 0, kCubic, 0, 3}, {1, 1}}).channel({binary});
    EXPECT_EQ(cubic.times.size(), 2U);
    EXPECT_EQ(cubic.error, 0);
    EXPECT_NEAR(sample_channel(cubic, 0.3)[0], 0.3 * 0.3 * 0.3, 1e-7);
  }
}

TEST(FbxCurves, StepsAmongOtherKeysJumpAtTheirKeysAndTakeTheKeysOwnValues) {
  const Slide slide({{0, 0}, {0.2, 1, kHold}, {0.4, 5, kHoldNext}, {0.6, 7}, {0.8, 8, kHold}, {1, -1}});
  const std::pair<double, double> expected[] = {{0.1, 0.5}, {0.39999, 1}, {0.4, 5}, {0.40001, 7},
                                                {0.7, 7.5}, {0.99999, 8}, {1, -1}};
  for (const auto& [time, value] : expected) EXPECT_NEAR(slide.at(time), value, 1e-5) << time;
}

TEST(FbxCurves, WeightedTangentsAreFollowedWithinTheStatedError) {
  const Channel channel = Slide({{0, 0, kWeighted, 8, -3, 0.7, 0.1}, {1, 2}}).channel();
  double worst = 0;
  for (double s = 0; s <= 1; s += 0.00071) {
    const glm::dvec2 point =
        3 * s * (1 - s) * ((1 - s) * glm::dvec2(0.7, 5.6) + s * glm::dvec2(0.9, 2.3)) + s * s * s * glm::dvec2(1, 2);
    worst = std::max(worst, std::abs(sample_channel(channel, point.x)[0] - point.y));
  }
  EXPECT_LT(channel.error, 1e-5);
  expect_error_is_a_close_bound(channel, worst);
}

TEST(FbxCurves, AutomaticTangentsComeFromTheNeighbouringKeys) {
  const auto slope_at_middle = [](int64_t flags, float first_datum) {
    const Slide slide({{0, 0}, {0.5, 1, flags, first_datum}, {1, 1.1F}});
    return slide.channel().values.at(15);  // The second key's out-tangent.
  };
  EXPECT_NEAR(slope_at_middle(kAuto, 0), 1.1, 1e-5);
  EXPECT_NEAR(slope_at_middle(kAutoClamped, 0), 0.6, 1e-5);  // Any steeper, and it would overshoot the last key.
  EXPECT_NEAR(slope_at_middle(kTcb, 0.5), 0.55, 1e-5);       // Half of the tension.
  EXPECT_TRUE(mentions(Slide({{0, 0, 0x108, 900}, {1, 1}}).file.read().warnings.at(0), "automatic tangents"));
}

TEST(FbxCurves, ExtrapolationFillsTheTake) {
  const auto ends = [](char mode, double repeats) {
    Slide slide({{1, 1}, {1.4, 5}}, 0, 2.5);
    for (const char* side : {"Pre-Extrapolation", "Post-Extrapolation"}) {
      Entry& rule = slide.curve.add(side);
      rule.add("Type", {int64_t{mode}});
      rule.add("Repetition", {repeats});
    }
    return glm::dvec3(slide.at(0.9), slide.at(1.5), slide.at(2.1));
  };
  EXPECT_TRUE(is_near(ends('C', -1), {1, 5, 5}));
  EXPECT_TRUE(is_near(ends('K', -1), {0, 6, 12}));
  EXPECT_TRUE(is_near(ends('R', -1), {4, 2, 4}));
  EXPECT_TRUE(is_near(ends('M', -1), {2, 4, 4}));
  EXPECT_TRUE(is_near(ends('A', -1), {0, 6, 12}));
  EXPECT_TRUE(is_near(ends('A', 1), {0, 6, 9}));
  for (const double nonsense : {-0.5, -1e30, std::nan("")}) EXPECT_TRUE(is_near(ends('A', nonsense), {0, 6, 12}));
}

TEST(FbxCurves, ClipIsTheSpanOfItsTakeFromZeroOrElseThatOfItsKeys) {
  const Channel cut = Slide({{-2, 0}, {6, 8}}, -1, 3).channel();
  EXPECT_EQ(cut.times, (std::vector<float>{0, 4}));
  EXPECT_EQ(cut.values, (std::vector<float>{1, 0, 0, 5, 0, 0}));
  EXPECT_EQ(Slide({{2, 0}, {5, 8}}, 0, 0).channel().times, (std::vector<float>{0, 3}));
  EXPECT_EQ(key_times(Slide({{0, 2}}, 0, 3).file.read().scene.clips.at(0)).back(), 3);
  Slide listed({{2, 0}, {5, 8}}, 0, 0);
  listed.file.sections.emplace_back(Entry{"Takes"})
      .add("Take", {"Slide"})
      .add("LocalTime", {0.0, 3 * 46'186'158'000.0});
  EXPECT_EQ(listed.channel().times, (std::vector<float>{0, 2, 3}));
  EXPECT_TRUE(Slide({}).file.read().scene.clips.empty());
}

TEST(FbxCurves, SpinAboutOneAxisIsAnExactSlerpThatLosesNoTurn) {
  FbxFile file;
  const Entry& box = file.model("Box").set("Lcl Rotation", {20, 0, 40});
  file.animate(file.take("Spin", 0, 1), box, "Lcl Rotation", {{}, {{0, 0}, {1, 720}}, {}});
  const Scene scene = file.read().scene;
  EXPECT_EQ(channel_of(scene, "Box", Property::kRotation).interpolation, Interpolation::kLinear);
  EXPECT_EQ(channel_of(scene, "Box", Property::kRotation).error, 0);
  for (double t = 0; t < 1; t += 0.07) EXPECT_LT(difference(placed(scene, "Box", t), turned({20, 720 * t, 40})), 1e-5);
}

TEST(FbxCurves, EulerAnglesWithTheirOwnKeysAreFollowedWithinTheStatedError) {
  FbxFile file;
  const Entry& box = file.model("Box").set("RotationOrder", {3}).set("PreRotation", {10, 20, 30});
  file.animate(file.take("Tumble", 0, 1), box, "Lcl Rotation",
               {{{0, 0}, {1, 400}}, {{0, 0, kCubic, 0, 270}, {1, 90}}, {{0.3, 0}, {0.8, -100}}});
  expect_rotation_follows(file, [](double t) {
    return turned({10, 20, 30}) * turned({400 * t, 90 * t * t * t, -200 * std::clamp(t - 0.3, 0.0, 0.5)}, "YXZ");
  });
}

TEST(FbxCurves, BakedClipKeepsOneKeyAFrame) {
  FbxFile file;
  const Entry& layer = file.take("Run", 0, 1);
  for (int joint = 0; joint < 3; ++joint) {
    std::vector<Keys> angles(3);
    for (int frame = 0; frame <= 30; ++frame) {
      for (int axis = 0; axis < 3; ++axis)  // Up to 10 degrees a frame on each axis.
        angles[axis].push_back({frame / 30.0, static_cast<float>(50 * std::sin(frame / 5.0 + axis + joint))});
    }
    file.animate(layer, file.model(std::to_string(joint)), "Lcl Rotation", angles);
  }
  EXPECT_EQ(key_times(file.read().scene.clips.at(0)).size(), 31U);
}

TEST(FbxCurves, ChannelsShareTheKeysThatAreAdded) {
  FbxFile file;
  const Entry& layer = file.take("Tumble", 0, 1);
  file.animate(layer, file.model("Box"), "Lcl Rotation", {{{0, 0}, {1, 60}}, {{0, 0}, {1, 50}}, {}});
  Keys frames;
  for (int frame = 0; frame <= 30; ++frame) frames.push_back({frame / 30.0, static_cast<float>(frame % 2)});
  file.animate(layer, file.model("Other"), "Lcl Translation", {frames, {}, {}});
  const Scene scene = file.read().scene;
  EXPECT_GT(channel_of(scene, "Box", Property::kRotation).times.size(), 2U);
  EXPECT_EQ(key_times(scene.clips[0]).size(), 31U);
}

// The base layer turns about X, and a second one about Y and Z.
struct Layered {
  explicit Layered(int blend_mode, double percent = 40)
      : box(file.model("Box")), base(file.take("Mix", 0, 1)), upper(file.layer(blend_mode, percent)) {
    file.animate(base, box, "Lcl Rotation", {{{0, 0}, {1, 80}}, {}, {}});
    file.animate(upper, box, "Lcl Rotation", {{}, {{0, 0}, {1, 70}}, {{0, 30}}});
    for (const char* property : {"Lcl Translation", "Lcl Scaling"}) {
      file.animate(base, box, property, {{{0, 1}, {1, 3}}, {{0, 1}}, {{0, 1}}});
      file.animate(upper, box, property, {{{0, 4}, {1, 8}}, {{0, 1}}, {{0, 1}}});
    }
  }
  double halfway(Property property) const {
    return sample_channel(channel_of(file.read().scene, "Box", property), 0.5)[0];
  }

  FbxFile file;
  Entry &box, &base, &upper;
};

glm::dmat4 slerped(const glm::dmat4& a, const glm::dmat4& b, double weight) {
  return glm::mat4_cast(glm::slerp(glm::quat_cast(a), glm::quat_cast(b), weight));
}

TEST(FbxLayers, AdditiveLayerComposesRotationsAndMultipliesScales) {
  Layered mix(0);
  expect_rotation_follows(mix.file, [](double t) {
    return turned({80 * t, 0, 0}) * slerped(glm::dmat4(1), turned({0, 70 * t, 30}), 0.4);
  });
  EXPECT_NEAR(mix.halfway(Property::kTranslation), 2 + 0.4 * 6, 1e-6);
  EXPECT_NEAR(mix.halfway(Property::kScale), 2 * std::pow(6, 0.4), 1e-4);
  mix.upper.set("RotationAccumulationMode", {1}).set("ScaleAccumulationMode", {1});
  expect_rotation_follows(mix.file, [](double t) { return turned({80 * t, 28 * t, 12}); });
  EXPECT_NEAR(mix.halfway(Property::kScale), 2 + 0.4 * 6, 1e-6);
}

TEST(FbxLayers, OverridingLayerBlendsByItsWeightWhichMayBeAnimated) {
  Layered mix(2);
  EXPECT_NEAR(mix.halfway(Property::kTranslation), 0.6 * 2 + 0.4 * 6, 1e-6);
  EXPECT_NEAR(mix.halfway(Property::kScale), std::pow(2, 0.6) * std::pow(6, 0.4), 1e-4);
  mix.file.animate(mix.upper, mix.upper, "Weight", {{{0, 0}, {1, 100}}});
  expect_rotation_follows(mix.file, [](double t) {
    return slerped(turned({80 * t, 0, 0}), turned({0, 70 * t, 30}), t);
  });
  EXPECT_NEAR(Layered(1, 100).halfway(Property::kTranslation), 6, 1e-6);
  mix.upper.set("Mute", {1});
  EXPECT_NEAR(mix.halfway(Property::kTranslation), 2, 1e-6);
}

TEST(FbxLayers, LayerOfAnglesAddsToTheAnglesOfAComposedRotation) {
  for (const auto& [value, order] : {std::pair(0.0, "XYZ"), std::pair(1.0, "XZY"), std::pair(4.0, "ZXY")}) {
    FbxFile file;
    const Entry& box = file.model("Box").set("RotationOrder", {value});
    file.take("Mix", 0, 1);
    file.animate(file.layer(0, 100), box, "Lcl Rotation", {{{0, 0}, {1, 60}}, {{0, -20}, {1, 50}}, {{0, 30}}});
    file.animate(file.layer(0, 100).set("RotationAccumulationMode", {1}), box, "Lcl Rotation",
                 {{{0, 5}}, {{0, 6}}, {{0, 7}}});
    const Scene scene = file.read().scene;
    for (double t = 0; t < 1; t += 0.07)
      EXPECT_LT(difference(placed(scene, "Box", t), turned({60 * t + 5, 70 * t - 14, 37}, order)), 1e-4) << order;
  }
}

TEST(FbxLayers, PartOfATurnChangesSidesAtHalfATurn) {
  FbxFile file;
  file.take("Mix", 0, 1);
  file.animate(file.layer(0, 50), file.model("Box"), "Lcl Rotation", {{{0, 0}, {1, 300}}, {}, {}});
  const Scene scene = file.read().scene;
  EXPECT_LT(difference(placed(scene, "Box", 0.599), turned({150 * 0.599, 0, 0})), 1e-4);
  EXPECT_LT(difference(placed(scene, "Box", 0.601), turned({150 * 0.601 - 180, 0, 0})), 1e-4);
  EXPECT_LT(key_times(scene.clips[0]).size(), 100U);
}

}  // namespace
}  // namespace cooker::fbx_test
