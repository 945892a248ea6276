#include "import/animations.hpp"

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

}  // namespace
}  // namespace cooker
