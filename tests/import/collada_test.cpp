#include "import/import.hpp"
#include "support/bounded.hpp"
#include "support/expect.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

class Collada : public testing::Test {
 protected:
  static std::string source(const std::string& id, const std::string& numbers, size_t count, size_t width) {
    std::string params;
    for (size_t i = 0; i < width; ++i) params += fmt::format(R"(<param name="{}" type="float"/>)", "XYZ"[i]);
    return fmt::format(R"(<source id="{0}"><float_array id="{0}-array" count="{1}">{2}</float_array>
        <technique_common><accessor source="#{0}-array" count="{3}" stride="{4}">{5}</accessor></technique_common>
        </source>)",
                       id, count * width, numbers, count, width, params);
  }

  // One triangle, whose corners are listed backwards.
  static std::string geometry(const std::string& id, const std::string& positions) {
    return fmt::format(R"(<geometry id="{0}"><mesh>{1}<vertices id="{0}-v"><input semantic="POSITION" source="#{0}-p"/>
        </vertices><triangles count="1"><input semantic="VERTEX" source="#{0}-v" offset="0"/>{2}<p>2 0 1 0 0 0</p>
        </triangles></mesh></geometry>)",
                       id, source(id + "-p", positions, 3, 3),
                       fmt::format(R"(<input semantic="TEXTANGENT" source="#{}-p" offset="1"/>)", id));
  }

  // Two keys of one number. `curve` is more inputs for the sampler.
  void animate(const std::string& id, const std::string& target, const std::string& times, const std::string& values,
               const std::string& curve = {}) {
    animations_ += fmt::format(R"(<animation id="{0}" name="{0}">{1}{2}<sampler id="{0}-s">
        <input semantic="INPUT" source="#{0}-t"/><input semantic="OUTPUT" source="#{0}-v"/>{4}</sampler>
        <channel source="#{0}-s" target="{3}"/></animation>)",
                               id, source(id + "-t", times, 2, 1), source(id + "-v", values, 2, 1), target, curve);
  }

  // Two targets: the first moves only the corner at (1, 0, 0), to z = 5, and the second all of them to z = -2.
  void morph(const std::string& method, const std::string& weights) {
    const bool relative = method == "RELATIVE";
    geometries_ += geometry("peak", relative ? "0 0 0 0 0 5 0 0 0" : "0 0 0 1 0 5 0 1 0");
    geometries_ += geometry("sunk", relative ? "0 0 -2 0 0 -2 0 0 -2" : "0 0 -2 1 0 -2 0 1 -2");
    controllers_ += fmt::format(R"(<controller id="morph"><morph source="#shape" method="{}"><source id="targets">
        <IDREF_array id="ids" count="2">peak sunk</IDREF_array></source>{}<targets>
        <input semantic="MORPH_TARGET" source="#targets"/><input semantic="MORPH_WEIGHT" source="#weights"/></targets>
        </morph></controller>)",
                                method, source("weights", weights, 2, 1));
  }

  const Scene& read() {
    const std::string text = fmt::format(R"(<COLLADA version="1.4.1">{}<library_geometries>{}</library_geometries>
        <library_controllers>{}</library_controllers><library_animations>{}</library_animations>
        <library_visual_scenes><visual_scene id="scene"><node id="Cart" sid="Cart"><translate sid="t"> 0 0 0</translate>
        <node id="Lift"><translate sid="t">0 <!-- y --> 0 0</translate>{}</node></node></visual_scene>
        </library_visual_scenes><scene><instance_visual_scene url="#scene"/></scene></COLLADA>)",
                                         libraries_, geometries_, controllers_, animations_, instance_);
    imported_ = import_file(ScratchFolder().write("a.dae", text));
    return imported_.scene;
  }

  std::string geometries_ = geometry("shape", "0 0 0 1 0 0 0 1 0");
  std::string instance_ = R"(<instance_geometry url="#shape"/>)";
  std::string libraries_, controllers_, animations_;
  Imported imported_;
};

TEST_F(Collada, TextMayStartWithWhiteSpace) {
  libraries_ = R"(<library_effects><effect id="e"><profile_COMMON><technique sid="t"><phong><diffuse><color>
      1 0 0 1 </color></diffuse></phong></technique></profile_COMMON></effect></library_effects>)";
  EXPECT_NEAR(Bounded(read()).box().max.x, 1, 1e-5);
}

TEST_F(Collada, WithoutClipsAllAnimationsPlayTogether) {
  animate("drive", "Cart/t.X", "0 2", "0 10");
  animate("rise", "Lift/t.Y", "0 1", "0 10");
  animations_ = "<animation name=\"work\">" + animations_ + "</animation>";
  animate("slide", "Lift/t.Z", "0 3", "0 10");
  const Bounded bounded(read());
  ASSERT_EQ(bounded.asset.clip_count(), 1U);
  EXPECT_EQ(bounded.asset.clip(0).name, "work");
  EXPECT_EQ(bounded.scene.nodes.size(), 3U);
  EXPECT_NEAR(bounded.box().max.x, 11, 1e-3);
  EXPECT_NEAR(bounded.box().max.y, 11, 1e-3);
  EXPECT_NEAR(bounded.box().max.z, 10, 1e-3);
}

TEST_F(Collada, AnimationsOfOneValueAreDifferentClips) {
  animate("out", "Cart/t.X", "0 1", "0 10");
  animate("back", "Cart/t.X", "0 1", "0 -10");
  ASSERT_EQ(read().clips.size(), 2U);
  EXPECT_EQ(imported_.scene.clips[1].name, "back");
}

TEST_F(Collada, DeclaredClipsStayApartAndWhole) {
  animate("x", "Cart/t.X", "0 1", "0 10");
  animate("y", "Lift/t.Y", "0 1", "0 10");
  libraries_ = R"(<library_animation_clips><animation_clip name="drive"><instance_animation url="#x"/></animation_clip>
      <animation_clip id="rise"><instance_animation url="#y"/></animation_clip><animation_clip name="both">
      <instance_animation url="#x"/><instance_animation url="#y"/></animation_clip></library_animation_clips>)";
  const Bounded bounded(read());
  ASSERT_EQ(bounded.asset.clip_count(), 3U);
  EXPECT_EQ(bounded.asset.clip(1).name, "rise");
  EXPECT_NEAR(bounded.box(bounded.asset.row(0)).max.y, 1, 1e-3);
  EXPECT_NEAR(bounded.box(bounded.asset.row(2)).max.x, 11, 1e-3);
  EXPECT_NEAR(bounded.box(bounded.asset.row(2)).max.y, 11, 1e-3);
}

TEST_F(Collada, StartAndEndWarnOnlyIfTheyCutOffKeys) {
  animate("x", "Cart/t.X", "0 1.666667", "0 10");
  const auto warnings_with = [&](const std::string& span) {
    libraries_ = fmt::format(R"(<library_animation_clips><animation_clip name="drive" {}>
        <instance_animation url="#x"/></animation_clip></library_animation_clips>)",
                             span);
    read();
    return imported_.warnings;
  };
  for (const char* whole : {"", R"(start="0" end="1.666")", R"(end="9")", R"(start="0" end="0")"})
    EXPECT_EQ(warnings_with(whole), Warnings()) << whole;
  for (const char* part : {R"(start="1")", R"(start="0" end="1")"})
    EXPECT_TRUE(mentions(warnings_with(part).at(0), "clip \"drive\": its start and end were ignored")) << part;
}

TEST_F(Collada, MorphsHaveTheirOffsetsAndRestWeights) {
  const std::string base = geometries_;
  for (const char* method : {"NORMALIZED", "RELATIVE"}) {
    geometries_ = base;
    controllers_.clear();
    morph(method, "0.8 0");
    const Primitive& primitive = read().meshes.at(0).primitives.at(0);
    for (size_t vertex = 0; vertex < 3; ++vertex)
      EXPECT_EQ(primitive.morph_targets.at(0).positions.at(vertex), glm::vec3(0, 0, 5 * primitive.positions[vertex].x));
    EXPECT_NEAR(Bounded(imported_.scene).box().max.z, 4, 1e-4) << method;
    instance_ = R"(<instance_controller url="#morph"/>)";
  }
}

TEST_F(Collada, MorphWeightsAreAnimatedUnderASkin) {
  morph("NORMALIZED", "0.2 0");
  controllers_ += fmt::format(R"(<controller id="skin"><skin source="#morph"><source id="joints">
      <Name_array id="names" count="1">Cart</Name_array><technique_common><accessor source="#names" count="1">
      <param name="JOINT" type="name"/></accessor></technique_common></source><source id="binds">
      <float_array id="bind" count="16">1 0 0 7 0 1 0 0 0 0 1 0 0 0 0 1</float_array><technique_common>
      <accessor source="#bind" count="1" stride="16"><param name="TRANSFORM" type="float4x4"/></accessor>
      </technique_common></source>{}<joints><input semantic="JOINT" source="#joints"/>
      <input semantic="INV_BIND_MATRIX" source="#binds"/></joints><vertex_weights count="3">
      <input semantic="JOINT" source="#joints" offset="0"/><input semantic="WEIGHT" source="#one" offset="1"/>
      <vcount>1 1 1</vcount><v>0 0 0 0 0 0</v></vertex_weights></skin></controller>)",
                              source("one", "1", 1, 1));
  instance_ = R"(<instance_controller url="#skin"/>)";
  animate("sink", "weights(1)", "0 1", "0 1");
  const Bounded bounded(read());
  ASSERT_EQ(bounded.scene.clips.size(), 1U);
  EXPECT_EQ(bounded.scene.clips[0].channels.at(0).values, (std::vector<float>{0.2F, 0, 0.2F, 1}));
  EXPECT_NEAR(bounded.box().min.z, -2, 1e-3);
  EXPECT_NEAR(bounded.box().max.x, 8, 1e-3);  // The skin has no <bind_shape_matrix>.
}

TEST_F(Collada, CurvesWarnOnceAndOnlyIfTheyBend) {
  const std::string curve = R"(<input semantic="INTERPOLATION" source="#modes"/>
      <input semantic="IN_TANGENT" source="#in"/><input semantic="OUT_TANGENT" source="#out"/>)";
  const auto warnings_with = [&](const std::string& mode, const std::string& out_handles) {
    animations_ = fmt::format(R"(<animation><source id="modes"><Name_array id="m" count="2">{0} {0}</Name_array>
        </source>{1}{2}</animation>)",
                              mode, source("in", "0 0 2 6", 2, 2), source("out", out_handles, 2, 2));
    animate("x", "Cart/t.X", "0 3", "0 9", curve);
    animate("y", "Cart/t.Y", "0 3", "0 9", curve);
    read();
    return imported_.warnings;
  };
  EXPECT_EQ(warnings_with("BEZIER", "1 3 3 9"), Warnings());
  const Warnings bent = warnings_with("BEZIER", "1 7 3 9");
  ASSERT_EQ(bent.size(), 1U);
  EXPECT_TRUE(mentions(bent[0], "BEZIER interpolation was read as linear, which is off by up to 3 (and 1 more)"));
  EXPECT_TRUE(mentions(warnings_with("STEP", "1 3 3 9").at(0), "STEP interpolation was read as linear"));
}

}  // namespace
}  // namespace cooker
