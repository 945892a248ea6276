#include "import/animations.hpp"
#include "playing.hpp"

namespace cooker::fbx_test {
namespace {

glm::dvec3 area_of(const Primitive& primitive, size_t triangle) {
  const auto corner = [&](size_t i) { return glm::dvec3(primitive.positions[primitive.indices[3 * triangle + i]]); };
  return glm::cross(corner(1) - corner(0), corner(2) - corner(0)) / 2.0;
}

Entry& add_layer(Entry& geometry, const std::string& kind, const std::string& mapping, const std::string& name,
                 Field data) {
  Entry& layer = geometry.add("LayerElement" + kind);
  layer.add("MappingInformationType", {mapping});
  layer.add(name, {std::move(data)});
  return layer;
}

TEST(FbxMeshes, ConcavePolygonIsCoveredOnceFromAnyFirstCornerAndEitherSide) {
  const Reals comb = {0, 0, 0, 0, 5, 0, 0, 5, 3, 0, 4, 3, 0, 4, 1, 0, 3, 1,
                      0, 3, 3, 0, 2, 3, 0, 2, 1, 0, 1, 1, 0, 1, 3, 0, 0, 3};
  for (int start = 0; start < 24; ++start) {
    const int side = start < 12 ? 1 : -1;
    Integers corners;
    for (int i = 0; i < 12; ++i) corners.push_back((start + side * i) % 12);
    corners.back() = ~corners.back();
    FbxFile file;
    file.mesh(file.model("Comb"), comb, corners);
    const Primitive primitive = file.read().scene.meshes.at(0).primitives.at(0);
    double area = 0;
    for (size_t triangle = 0; triangle < primitive.indices.size() / 3; ++triangle) {
      EXPECT_GE(side * area_of(primitive, triangle).x, 0);
      area += side * area_of(primitive, triangle).x;
    }
    EXPECT_EQ(area, 11);
  }
}

TEST(FbxMeshes, FacesAreSplitByMaterialAndKindAndTheirVerticesWelded) {
  FbxFile file;
  const Entry& model = file.model("Sign");
  // A quad and a triangle that share an edge, one point of which is listed twice; another triangle; and a line.
  Entry& geometry = file.mesh(model, {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0, 1, 0, 0},
                              {0, 1, 2, -4, 5, 4, -3, 0, 1, -3, 0, -5});
  add_layer(geometry, "Material", "ByPolygon", "Materials", Integers{1, 1, 0, 1});
  add_layer(geometry, "Normal", "AllSame", "Normals", Reals{0, 0, 1});
  add_layer(geometry, "UV", "ByVertice", "UV", Reals{0, 0.25, 1, 1}).add("UVIndex", {Integers{0, 1, 1, 1, 1, 1}});
  file.object("Material", "Wood", "", model.id()).set("DiffuseColor", {1, 0.5, 0}).set("DiffuseFactor", {0.5});
  file.object("Material", "Glass", "", model.id()).set("TransparentColor", {1, 1, 1}).set("TransparencyFactor", {0.75});
  const Scene scene = file.read().scene;
  EXPECT_EQ(scene.meshes.at(0).name, "Sign");
  const std::vector<Primitive>& primitives = scene.meshes[0].primitives;
  ASSERT_EQ(primitives.size(), 3U);
  EXPECT_EQ(primitives[0].indices.size(), 9U);
  EXPECT_EQ(primitives[0].positions.size(), 5U);
  EXPECT_EQ(primitives[0].texcoords.at(0), glm::vec2(0, 0.75));
  EXPECT_EQ(primitives[0].normals.at(4), glm::vec3(0, 0, 1));
  EXPECT_EQ(primitives[1].topology, Topology::kLines);
  EXPECT_EQ(scene.materials.at(primitives[0].material).alpha_mode, AlphaMode::kBlend);
  EXPECT_EQ(scene.materials.at(primitives[0].material).base_color.a, 0.25);
  EXPECT_EQ(scene.materials.at(primitives[2].material).base_color, glm::vec4(0.5, 0.25, 0, 1));
}

TEST(FbxMeshes, InstancesShareAMeshUnlessAGeometricTransformMovesItWhichChildrenDoNotGet) {
  FbxFile file;
  const Entry& geometry = file.mesh(file.model("First"));
  file.connect(geometry.id(), file.model("Second").id());
  const Entry& mirrored =
      file.model("Mirrored").set("GeometricTranslation", {0, 0, 5}).set("GeometricScaling", {-1, 1, 1});
  file.connect(geometry.id(), mirrored.id());
  file.connect(geometry.id(), file.model("Child", mirrored.id()).id());
  const Scene scene = file.read().scene;
  ASSERT_EQ(scene.meshes.size(), 2U);
  EXPECT_TRUE(is_near(vertices_of(scene, "Mirrored")[0], {-1, 0, 5}));
  EXPECT_TRUE(is_near(vertices_of(scene, "Child")[0], {1, 0, 0}));
  EXPECT_TRUE(is_near(area_of(scene.meshes[1].primitives[0], 0), {-0.5, 0.5, 0.5}));  // It still faces outwards.
}

// The first point follows a bone that rises by 5, the second is shared with one that stays, and the third has no
// weight.
struct Sail {
  Sail()
      : model(file.model("Sail").set("Lcl Translation", {-7, 0, 0}).set("GeometricTranslation", {0, 0, 20})),
        geometry(file.mesh(model)),
        skin(file.object("Deformer", "", "Skin", geometry.id())) {
    const Entry& mast = file.model("Mast");
    file.cluster(skin, file.model("Deck"), {1}, {0.3}, moved({-7, 0, 0}));
    file.cluster(skin, file.model("Unused"), {}, {});
    file.cluster(skin, mast, {0, 1}, {0.5, 0.9}, moved({-7, 0, 0}));
    file.animate(file.take("Hoist", 0, 1), mast, "Lcl Translation", {{}, {{0, 0}, {1, 5}}, {}});
  }
  FbxFile file;
  Entry &model, &geometry, &skin;
};

TEST(FbxSkins, PaletteIsInTheOrderOfTheClustersAndUnweightedVerticesFollowTheModel) {
  const Imported imported = Sail().file.read();
  EXPECT_EQ(imported.warnings, Warnings());
  std::string palette;
  for (const uint32_t joint : imported.scene.skins.at(0).joints) palette += imported.scene.nodes[joint].name + " ";
  EXPECT_EQ(palette, "Deck Unused Mast Sail ");
  const std::vector<glm::dvec3> vertices = vertices_of(imported.scene, "Sail", 1);
  EXPECT_TRUE(is_near(vertices[0], {-6, 5, 20}));
  EXPECT_TRUE(is_near(vertices[1], {-7, 1 + 0.75 * 5, 20}));
  EXPECT_TRUE(is_near(vertices[2], {-7, 0, 21}));
}

TEST(FbxSkins, DualQuaternionsAreWarnedOfOnlyWhereTheyBlendJoints) {
  const auto warnings = [](const char* type, const Reals& shares) {
    Sail sail;
    sail.skin.add("SkinningType", {type});
    sail.skin.add("BlendWeights", {shares});
    return sail.file.read().warnings;
  };
  EXPECT_TRUE(mentions(warnings("DualQuaternion", {}).at(0), "dual-quaternion skinning was read as linear"));
  EXPECT_TRUE(mentions(warnings("Blend", {0, 0.5, 0}).at(0), "% of the mesh's size"));
  EXPECT_EQ(warnings("Blend", {1, 0, 1}), Warnings());
}

TEST(FbxLosses, EachKindIsNamedOnce) {
  const auto only_warning = [](const std::function<void(Sail&)>& change) {
    Sail sail;
    change(sail);
    change(sail);
    const Warnings warnings = sail.file.read().warnings;
    return warnings.size() == 1 ? warnings[0] : fmt::format("{} warnings", warnings.size());
  };
  const auto cache = [](Sail& s) { s.file.object("Deformer", "", "VertexCacheDeformer", s.geometry.id()); };
  const auto surface = [](Sail& s) { s.file.object("Geometry", "", "NurbsSurface", s.file.model("Hull").id()); };
  const auto skins = [](Sail& s) {
    s.file.cluster(s.file.object("Deformer", "", "Skin", s.geometry.id()), s.model, {}, {});
  };
  const auto negative = [](Sail& s) { s.file.cluster(s.skin, s.model, {0}, {-0.5}); };
  const auto additive = [](Sail& s) { s.file.cluster(s.skin, s.model, {0}, {1}).add("Mode", {"Additive"}); };
  const auto constraint = [](Sail& s) {
    s.file.connect(s.model.id(), s.file.object("Constraint", "Aim", "Aim", -1).id(), "Constrained Object");
  };
  const auto geometric = [](Sail& s) {
    s.file.animate(s.file.layer(0, 100), s.model, "GeometricRotation", {{{0, 0}, {1, 9}}, {}, {}});
  };
  const auto long_take = [](Sail& s) {
    s.file.animate(s.file.take("Days", 0, 2e5), s.model, "Lcl Rotation", {{{0, 0}, {1, 9}}, {}, {}});
  };
  EXPECT_TRUE(mentions(only_warning(cache), "vertex cache"));
  EXPECT_TRUE(mentions(only_warning(surface), "NURBS"));
  EXPECT_TRUE(mentions(only_warning(skins), "first of its 3 skins"));
  EXPECT_TRUE(mentions(only_warning(negative), "negative weights"));
  EXPECT_TRUE(mentions(only_warning(additive), "additive skin clusters"));
  EXPECT_TRUE(mentions(only_warning(constraint), "Constraint \"Aim\""));
  EXPECT_TRUE(mentions(only_warning(geometric), "geometric transform"));
  EXPECT_TRUE(mentions(only_warning(long_take), "single-precision key times"));
}

TEST(FbxLooks, TexturesVertexSetsMorphNamesAndCreditAreKept) {
  for (const bool binary : {false, true}) {
    FbxFile file;
    file.author = "An \"artist\"";
    const Entry& model = file.model("Sign");
    Entry& geometry = file.mesh(model);
    for (const double set : {0, 1}) {
      add_layer(geometry, "UV", "AllSame", "UV", Reals{set, 1}).add("Name", {set == 0 ? "paint" : "light"});
      add_layer(geometry, "Color", "AllSame", "Colors", Reals{set, 0, 0, 1});
    }
    file.shape(file.slider(geometry, "Bend"), "BendShape", {0}, {0, 0, 1});
    file.object("Model", "Eye", "Camera", 0);
    const Entry& material = file.object("Material", "Paint", "", model.id());
    const auto texture = [&](const char* input, const char* path) -> Entry& {
      Entry& entry = file.object("Texture", "", "", -1);
      entry.add("RelativeFilename", {path});
      file.connect(entry.id(), material.id(), input);
      return entry;
    };
    Entry& base = texture("DiffuseColor", "maps\\paint.png").set("Scaling", {2, 4, 1}).set("WrapModeV", {1});
    base.children.front().add("P", {"UVSet", "KString", "", "", "light"});
    Entry& video = file.object("Video", "", "Clip", texture("3dsMax|main|norm_map", "bumps.png").id());
    video.add("RelativeFilename", {"bumps.png"});
    video.add("Content", {binary ? "image" : "aW1hZ2U="});
    texture("SpecularColor", "bumps.png");

    const Imported imported = file.read({binary});
    const Scene& scene = imported.scene;
    EXPECT_TRUE(imported.warnings.empty() && imported.referenced_files.empty());
    EXPECT_EQ(scene.credit, "An \"artist\"");
    EXPECT_EQ(scene.left_out, std::vector<std::string>{"cameras"});
    EXPECT_EQ(scene.meshes.at(0).morph_names, std::vector<std::string>{"Bend"});
    EXPECT_EQ(scene.meshes[0].primitives.at(0).more_texcoords.at(0).at(2), glm::vec2(1, 0));
    EXPECT_EQ(scene.meshes[0].primitives[0].more_colors.at(0).at(2), glm::vec4(1, 0, 0, 1));
    const std::vector<Texture>& textures = scene.materials.at(0).textures;
    ASSERT_EQ(textures.size(), 3U);
    EXPECT_EQ(textures[0].use, TextureUse::kBaseColor);
    EXPECT_EQ(textures[0].texcoord_set, 1U);
    EXPECT_EQ(textures[0].wrap[1], Wrap::kClamp);
    EXPECT_EQ(glm::vec2(0, 1) * textures[0].scale + textures[0].offset, glm::vec2(0, 1));  // FBX's origin stays put.
    EXPECT_EQ(scene.images.at(textures[0].image).paths.at(0), "maps/paint.png");
    EXPECT_EQ(textures[1].use, TextureUse::kNormal);
    EXPECT_EQ(scene.images.at(textures[1].image).bytes, "image");
    EXPECT_EQ(textures[2].use, TextureUse::kOther);
    EXPECT_EQ(textures[2].image, textures[1].image);
  }
}

TEST(FbxShapes, InBetweensFormABrokenLineThatGoesOnPastItsEnds) {
  FbxFile file;
  Entry& slider = file.slider(file.mesh(file.model("Face")), "Smile").set("DeformPercent", {20});
  slider.add("FullWeights", {Reals{40, 100}});
  file.shape(slider, "Half", {0}, {0, 2, 0});
  file.shape(slider, "Full", {0}, {0, 0, 3});
  EXPECT_TRUE(is_near(vertices_of(file.read().scene, "Face")[0], {1, 1, 0}));
  file.animate(file.take("Talk", 0, 1), slider, "DeformPercent", {{{0, -40}, {1, 160}}});
  const Scene scene = file.read().scene;
  const std::pair<double, glm::dvec3> expected[] = {{0, {1, -2, 0}},     {0.3, {1, 1, 0}}, {0.4, {1, 2, 0}},
                                                    {0.55, {1, 1, 1.5}}, {0.7, {1, 0, 3}}, {1, {1, -2, 6}}};
  const double error = channel_of(scene, "Face", Property::kMorphWeights).error;
  EXPECT_LE(error, 1e-4);
  for (const auto& [time, position] : expected)
    EXPECT_TRUE(is_near(vertices_of(scene, "Face", time)[0], position, 5 * error + 1e-6));
}

TEST(FbxShapes, BlendersFullWeightsAreAVertexGroup) {
  FbxFile file;
  file.creator = "Blender (stable FBX IO) - 4.4.0";
  Entry& slider = file.slider(file.mesh(file.model("Face")), "Smile");
  slider.add("DeformPercent", {50.0});
  slider.add("FullWeights", {Reals{100, 25}});
  file.shape(slider, "Smile", {0, 1}, {0, 0, 8, 0, 0, 8});
  const std::vector<glm::dvec3> vertices = vertices_of(file.read().scene, "Face");
  EXPECT_TRUE(is_near(vertices[0], {1, 0, 4}));
  EXPECT_TRUE(is_near(vertices[1], {0, 1, 1}));
}

TEST(FbxShapes, Version7100KeepsThemInTheGeometry) {
  FbxFile file;
  Entry& geometry = file.mesh(file.model("Face")).set("Smile", {50});
  Entry& shape = geometry.add("Shape", {"Smile"});
  shape.add("Indexes", {Integers{0}});
  shape.add("Vertices", {Reals{0, 0, 8}});
  EXPECT_TRUE(is_near(vertices_of(file.read({.version = 7100}).scene, "Face")[0], {1, 0, 4}));
  file.animate(file.take("Talk", 0, 1), geometry, "Smile", {{{0, 0}, {1, 100}}});
  EXPECT_TRUE(is_near(vertices_of(file.read({.version = 7100}).scene, "Face", 0.25)[0], {1, 0, 2}));
}

TEST(FbxShapes, ClipFromAFileThatListsThemInAnotherOrderMovesTheSameShape) {
  const auto read = [](const std::vector<std::string>& names) {
    FbxFile file;
    const Entry& geometry = file.mesh(file.model("Face"));
    for (const std::string& name : names) {
      const Entry& slider = file.slider(geometry, name);
      file.shape(slider, name, {0}, {1, 0, 0});
      if (name == "Smile") file.animate(file.take("Grin", 0, 1), slider, "DeformPercent", {{{0, 0}, {1, 100}}});
    }
    return file.read().scene;
  };
  Scene model = read({"Smile", "Frown"});
  Warnings warnings;
  add_animations(model, read({"Frown", "Smile"}), "grin.fbx", warnings);
  EXPECT_EQ(sample_channel(model.clips.at(1).channels.at(0), 1), (std::vector<double>{1, 0}));
}

}  // namespace
}  // namespace cooker::fbx_test
