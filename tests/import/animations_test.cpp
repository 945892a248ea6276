#include "import/animations.hpp"

#include <numeric>

#include "support/expect.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

// Its one clip turns every named node.
Scene skeleton(const std::vector<std::string>& names, const std::string& clip = "Run") {
  Rig rig;
  rig.clip(clip);
  for (const std::string& name : names) {
    const uint32_t node = Rig::node_of(rig.joint(kNone));
    rig.scene.nodes[node].name = name;
    rig.turn(node, {0, 0, 1}, {0, 1}, {0, 90});
  }
  return rig.scene;
}

TEST(Animations, MatchByNameWithOrWithoutANamespace) {
  Scene model = skeleton({"Hips", "rig:Spine", "Head"});
  Warnings warnings;
  add_animations(model, skeleton({"mixamorig:Spine", "Tail", "mixamorig:Hips"}, "mixamo.com"), "clips/Jump.fbx",
                 warnings);
  const Clip& clip = model.clips.at(1);
  EXPECT_EQ(clip.name, "Jump");
  ASSERT_EQ(clip.channels.size(), 2U);
  EXPECT_EQ(model.nodes[clip.channels[0].node].name, "rig:Spine");
  EXPECT_EQ(model.nodes[clip.channels[1].node].name, "Hips");
  EXPECT_TRUE(mentions(warnings.at(0), "node \"Tail\""));
}

TEST(Animations, ExactNameWinsOverTheSameNameInAnotherNamespace) {
  Scene model = skeleton({"a:Hips", "b:Hips"});
  Warnings warnings;
  add_animations(model, skeleton({"b:Hips"}), "run.glb", warnings);
  EXPECT_EQ(model.clips.at(1).channels.at(0).node, Rig::node_of(1));
}

TEST(Animations, AmbiguityAndNoMatchAreRefused) {
  const auto refusal = [](Scene model, const Scene& source) {
    Warnings warnings;
    return error_of([&] { add_animations(model, source, "run.glb", warnings); });
  };
  EXPECT_TRUE(mentions(refusal(skeleton({"a:Hips", "b:Hips"}), skeleton({"Hips"})),
                       "run.glb: node \"Hips\": the name is ambiguous"));
  EXPECT_TRUE(mentions(refusal(skeleton({"Hips"}), skeleton({"a:Hips", "b:Hips"})), "ambiguous"));
  EXPECT_TRUE(mentions(refusal(skeleton({"Hips"}), skeleton({"Fin"})), "none of its channels matches"));
  EXPECT_TRUE(mentions(refusal(skeleton({"Hips"}), Scene()), "no clips"));
}

// A chain of joints, a unit apart, that each carry a triangle. Its clip turns all but the first.
Scene limb(const std::vector<std::string>& names, const std::string& clip = "Take 001") {
  Rig rig;
  rig.clip(clip);
  uint32_t joint = kNone;
  for (const std::string& name : names) {
    joint = rig.joint(joint, {.translation = {0, 1, 0}});
    rig.scene.nodes[Rig::node_of(joint)].name = name;
    if (joint > 0) rig.turn(Rig::node_of(joint), {0, 0, 1}, {0, 1}, {0, 90});
    for (uint32_t i = 0; i < 3; ++i) rig.vertex({i, joint + i % 2, 0}, {{joint, 1}});
    rig.triangle(3 * joint, 3 * joint + 1, 3 * joint + 2);
  }
  return rig.scene;
}

// The model's nodes that the source's channels go to.
std::vector<uint32_t> nodes_animated(Scene model, const Scene& source) {
  Warnings warnings;
  add_animations(model, source, "run.glb", warnings);
  std::vector<uint32_t> nodes;
  for (const Channel& channel : model.clips.back().channels) nodes.push_back(channel.node);
  return nodes;
}

Warnings warnings_of_adding(Scene model, const Scene& source) {
  Warnings warnings;
  add_animations(model, source, "run.glb", warnings);
  return warnings;
}

TEST(Animations, MatchWhenAToolHasRewrittenTheColon) {
  const std::pair<const char*, const char*> spellings[] = {{"mixamorig:Hips", "mixamorig_Hips"},
                                                           {"mixamorig_Hips", "mixamorig:Hips"},
                                                           {"mixamorig:Hips", "mixamorigHips"},
                                                           {"Hips", "mixamorig1_Hips"},
                                                           {"rig:Arm.L", "rig_Arm_L"}};
  for (const auto& [ours, theirs] : spellings)
    EXPECT_EQ(nodes_animated(skeleton({"Other", ours}), skeleton({theirs})), std::vector<uint32_t>{2}) << theirs;
}

TEST(Animations, AJointWinsOverAMeshOfItsNameExceptForMorphWeights) {
  Scene model = limb({"Neck", "Head"});
  model.nodes[0].name = "Head";
  model.nodes[0].morph_weights = {0};
  Scene source = skeleton({"Head"});
  EXPECT_EQ(nodes_animated(model, source), std::vector<uint32_t>{2});
  source.clips[0].channels = {{1, Property::kMorphWeights, Interpolation::kLinear, {0}, {1}}};
  EXPECT_EQ(nodes_animated(model, source), std::vector<uint32_t>{0});
}

TEST(Animations, ParentsSettleOtherTies) {
  Scene model = skeleton({"Left", "Right", "Tip", "Tip"}), source = model;
  model.nodes[3].parent = source.nodes[4].parent = 1;
  model.nodes[4].parent = source.nodes[3].parent = 2;
  EXPECT_EQ(nodes_animated(model, source), (std::vector<uint32_t>{1, 2, 4, 3}));
}

TEST(Animations, FilesNameIsAnAliasSoASharedClipNameNeedsNoWord) {
  Scene source = limb({"Hips", "Arm"});
  Scene model = source;
  source.clips[0].channels[0].times[1] = 2;
  Warnings warnings;
  add_animations(model, source, "clips/run.fbx", warnings);
  EXPECT_EQ(model.clips.at(1).name, "Take 001");
  EXPECT_EQ(model.clips.at(1).alias, "run");
  add_animations(model, source, "copy/run.fbx", warnings);
  EXPECT_EQ(warnings, Warnings());
  source.clips[0].channels[0].times[1] = 3;
  add_animations(model, source, "more/run.fbx", warnings);
  EXPECT_TRUE(mentions(warnings.at(0), "finds an earlier clip"));
}

TEST(Animations, SkeletonThatRestsDifferentlyWarnsUnlessTheClipOverridesIt) {
  const Scene model = limb({"Armature", "Hips", "Arm"});
  const auto turned = [&](uint32_t node, double radians) {
    Scene source = model;
    source.nodes[node].rest.rotation = glm::angleAxis(radians, glm::dvec3(1, 0, 0));
    return warnings_of_adding(model, source);
  };
  EXPECT_TRUE(mentions(turned(1, 1.5).at(0), "rests differently from the model's, at or above node \"Armature\""));
  EXPECT_EQ(turned(1, 0.001), Warnings());
  EXPECT_EQ(turned(2, 1.5), Warnings());
}

TEST(Animations, ChannelsForLimbsThatTheModelLacksNeedNoWord) {
  EXPECT_EQ(warnings_of_adding(limb({"Hips", "Arm"}), limb({"Hips", "Arm", "Hand"})), Warnings());
  EXPECT_TRUE(mentions(warnings_of_adding(limb({"Hips", "Arm", "Paw"}), limb({"Hips", "Arm", "Hand"})).at(0), "Hand"));
}

TEST(Animations, FileWithAnotherUpAxisWarnsAndTheModelKeepsItsOwn) {
  Scene model = limb({"Hips", "Arm"}), source = model;
  source.up = {0, 0, -1};
  Warnings warnings;
  add_animations(model, source, "run.fbx", warnings);
  EXPECT_TRUE(mentions(warnings.at(0), "it has -Z up and the model has +Y"));
  EXPECT_EQ(model.up, glm::dvec3(0, 1, 0));
}

// Each of its morph targets rests at 0.25. Its clip holds them at 1, 2, 3 and so on, or at whatever is given.
Scene face(const std::vector<std::string>& targets, std::vector<float> values = {},
           Interpolation interpolation = Interpolation::kLinear) {
  Rig rig;
  rig.scene.nodes[0].name = "Face";
  for (uint32_t i = 0; i < 3; ++i) rig.vertex({i, i % 2, 0});
  rig.triangle(0, 1, 2);
  for (size_t i = 0; i < targets.size(); ++i) rig.morph(std::vector(3, glm::vec3(0, 0, 1)), 0.25F);
  rig.scene.meshes[0].morph_names = targets;
  if (values.empty()) {
    values.resize(targets.size());
    std::iota(values.begin(), values.end(), 1.0F);
  }
  rig.animate(0, Property::kMorphWeights, {0}, values, interpolation);
  return rig.scene;
}

using Weights = std::vector<float>;

Weights weights_copied(Scene model, const Scene& source) {
  Warnings warnings;
  add_animations(model, source, "talk.fbx", warnings);
  return model.clips.back().channels.at(0).values;
}

TEST(Animations, MorphTargetsMatchByName) {
  const Scene model = face({"Smile", "Blink.L", "Frown"});
  EXPECT_EQ(weights_copied(model, face({"Frown", "Smile", "Blink.L"})), (Weights{2, 3, 1}));
  EXPECT_EQ(weights_copied(model, face({"Blink_L", "Pout", "Frown", "rig:Smile"})), (Weights{4, 1, 3}));
  EXPECT_EQ(weights_copied(face({"Lid", "Jaw", "Lid"}), face({"Jaw", "Lid", "Lid"})), (Weights{2, 1, 3}));
}

TEST(Animations, MorphTargetsThatTheFileLacksStayAtRest) {
  const Scene model = face({"Smile", "Frown"});
  EXPECT_EQ(weights_copied(model, face({"Frown"})), (Weights{0.25F, 1}));
  EXPECT_EQ(weights_copied(model, face({"Frown"}, {7, 8, 9}, Interpolation::kCubicSpline)),
            (Weights{0, 7, 0.25F, 8, 0, 9}));
}

TEST(Animations, MorphTargetsWithNoNameInCommonMatchByPosition) {
  Scene unnamed = face({"Frown", "Smile"});
  unnamed.meshes[0].morph_names.clear();
  EXPECT_EQ(weights_copied(face({"Smile", "Frown"}), unnamed), (Weights{1, 2}));
  EXPECT_EQ(weights_copied(face({"Smile", "Frown"}), face({"Key 1", "Key 2"})), (Weights{1, 2}));
  EXPECT_TRUE(mentions(error_of([] { weights_copied(face({"", ""}), face({""})); }), "none of its channels matches"));
}

TEST(Animations, MorphTargetThatWasRenamedInItsPlaceStillPlays) {
  EXPECT_EQ(weights_copied(face({"Smile", "Jaw"}), face({"Smile", "JawOpen"})), (Weights{1, 2}));
}

TEST(Animations, MorphTargetThatMatchesNothingWarnsIfItMayBeMisnamed) {
  const Scene model = face({"Smile", "Frown"});
  EXPECT_TRUE(mentions(warnings_of_adding(model, face({"Sad", "Smile"})).at(0), "no morph target named \"Sad\""));
  EXPECT_EQ(warnings_of_adding(model, face({"Sad", "Smile"}, {0, 1})), Warnings());
  EXPECT_EQ(warnings_of_adding(model, face({"Smile", "Sad", "Frown"})), Warnings());
}

}  // namespace
}  // namespace cooker
