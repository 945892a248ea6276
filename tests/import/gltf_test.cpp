// What the glTF reader makes of valid files.
#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <meshoptimizer.h>

#include "import/import.hpp"
#include "support/bounded.hpp"
#include "support/expect.hpp"
#include "support/gltf_file.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

using Indices = std::vector<uint32_t>;
using Points = std::vector<glm::vec3>;

class Gltf : public testing::Test {
 protected:
  const Primitive& read() {
    imported_ = import_file(folder_.write("model.gltf", file_.text()));
    return imported_.scene.meshes[0].primitives[0];
  }
  const Scene& scene() {
    read();
    return imported_.scene;
  }
  void set_positions(size_t accessor) { file_.primitive()["attributes"]["POSITION"] = accessor; }
  std::string meshopt_triangle() const {
    std::string packed(meshopt_encodeVertexBufferBound(3, 12), '\0');
    packed.resize(
        meshopt_encodeVertexBuffer(reinterpret_cast<uint8_t*>(packed.data()), packed.size(), triangle_.data(), 3, 12));
    return packed;
  }

  const Points triangle_ = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  const ScratchFolder folder_;
  GltfFile file_;
  Imported imported_;
};

TEST_F(Gltf, StridedAndQuantisedPositions) {
  file_.require("KHR_mesh_quantization");
  set_positions(file_.accessor<int16_t>("VEC3", {-32768, 0, 0, 9, 32767, 0, 0, 9, 0, -32767, 0}, true));
  file_.json["bufferViews"][1]["byteStride"] = 8;
  EXPECT_EQ(read().positions, (Points{{-1, 0, 0}, {1, 0, 0}, {0, -1, 0}}));
  file_.json["accessors"][1]["normalized"] = false;
  EXPECT_EQ(read().positions[0].x, -32768);
}

TEST_F(Gltf, SparseAccessorsWithAndWithoutABase) {
  const size_t indices = file_.view("\x02"), values = file_.view(GltfFile::bytes_of<float>({7, 8, 9}));
  file_.json["accessors"][0]["sparse"] = {{"count", 1},
                                          {"indices", {{"bufferView", indices}, {"componentType", 5121}}},
                                          {"values", {{"bufferView", values}}}};
  EXPECT_EQ(read().positions, (Points{{0, 0, 0}, {1, 0, 0}, {7, 8, 9}}));
  file_.json["accessors"][0].erase("bufferView");
  EXPECT_EQ(read().positions, (Points{{0, 0, 0}, {0, 0, 0}, {7, 8, 9}}));
}

TEST_F(Gltf, StripsFansAndLoopsAreUnrolledWithTheirWinding) {
  set_positions(file_.accessor("VEC3", std::vector<float>(12)));
  const std::pair<int, Indices> modes[] = {{0, {0, 1, 2, 3}}, {2, {0, 1, 1, 2, 2, 3, 3, 0}}, {3, {0, 1, 1, 2, 2, 3}},
                                           {4, {0, 1, 2}},    {5, {0, 1, 2, 1, 3, 2}},       {6, {1, 2, 0, 2, 3, 0}}};
  for (const auto& [mode, indices] : modes) {
    file_.primitive()["mode"] = mode;
    EXPECT_EQ(read().indices, indices) << mode;
  }
}

TEST_F(Gltf, PointsAndLinesGetBoxesButNoMeshlets) {
  for (const int mode : {0, 3}) {
    file_.primitive()["mode"] = mode;
    const Bounded bounded(scene());
    EXPECT_TRUE(bounded.asset.mesh(0).meshlets.empty());
    EXPECT_NEAR(bounded.box().max.y, 1, 1e-6);
    EXPECT_GE(bounded.asset.mesh(0).bind_sphere.radius, std::sqrt(0.5F));
  }
}

TEST_F(Gltf, MorphTargetsAreNamedByExtrasThatFit) {
  file_.primitive()["targets"] = {{{"POSITION", 0}}, {{"POSITION", 0}}};
  nlohmann::json& extras = file_.json["meshes"][0]["extras"];
  extras["targetNames"] = nlohmann::json::array({"Smile", "Frown"});
  EXPECT_EQ(scene().meshes[0].morph_names, (std::vector<std::string>{"Smile", "Frown"}));
  for (const char* other : {R"({"targetNames": ["Smile"]})", R"({"targetNames": [1, 2]})", R"("a note")"}) {
    extras = nlohmann::json::parse(other);
    EXPECT_TRUE(scene().meshes[0].morph_names.empty()) << other;
    EXPECT_EQ(imported_.warnings, Warnings());
  }
}

TEST_F(Gltf, IntegerWeightsRotationsAndMorphWeights) {
  file_.skin(file_.accessor<uint8_t>("VEC4", {51, 204, 0, 0, 255, 0, 0, 0, 0, 255, 0, 0}, true));
  file_.animate(2, "rotation", {0}, file_.accessor<int8_t>("VEC4", {0, 0, -128, 127}, true));
  file_.primitive()["targets"] = {{{"POSITION", 0}}};
  file_.animate(0, "weights", {0}, file_.accessor<uint16_t>("SCALAR", {65535}, true));
  EXPECT_FLOAT_EQ(read().weights[1], 0.8F);
  EXPECT_EQ(imported_.scene.clips[0].channels[0].values, (std::vector<float>{0, 0, -1, 1}));
  EXPECT_EQ(imported_.scene.clips[1].channels[0].values[0], 1);
  EXPECT_EQ(imported_.scene.skins[0].inverse_binds[1], glm::dmat4(1));
  ASSERT_EQ(imported_.warnings.size(), 1U);
  EXPECT_TRUE(mentions(imported_.warnings[0], "rotations were normalised"));
}

TEST_F(Gltf, SecondSetOfInfluencesCounts) {
  const size_t weights = file_.accessor("VEC4", std::vector<float>(12, 0.125F));
  file_.skin(weights);
  file_.primitive()["attributes"].update(
      {{"JOINTS_1", file_.accessor("VEC4", std::vector<uint16_t>(12, 1))}, {"WEIGHTS_1", weights}});
  EXPECT_EQ(read().influences, 8U);
  EXPECT_EQ(read().joints[7], 1U);
}

TEST_F(Gltf, WeightsAreNormalisedWithOneWarningOfEachKind) {
  file_.skin(file_.accessor<float>("VEC4", {0.49F, 0.49F, 0, 0, 0, 0.98F, 0, 0, 0, 0, 0, 0}));
  EXPECT_EQ(read().weights, (std::vector<float>{0.5, 0.5, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0}));
  ASSERT_EQ(imported_.warnings.size(), 2U);
  EXPECT_TRUE(mentions(imported_.warnings[0], "the engine must normalise"));
  EXPECT_TRUE(mentions(imported_.warnings[1], "first listed joint"));
}

TEST_F(Gltf, SkinnedMeshIgnoresItsNodeAndIsCookedOncePerSkin) {
  file_.skin(file_.accessor("VEC4", std::vector<float>(12, 0.25F)));
  file_.json["nodes"][0]["translation"] = {100, 0, 0};
  file_.json["skins"].push_back({{"joints", {2, 1}}});
  file_.json["nodes"].push_back({{"mesh", 0}, {"skin", 1}});  // In no scene.
  const Bounded bounded(scene());
  EXPECT_EQ(bounded.asset.mesh_count(), 2U);
  EXPECT_NEAR(bounded.box().max.x, 1, 1e-6);
}

TEST_F(Gltf, NodeWeightsOverrideTheMeshDefaults) {
  file_.primitive()["targets"] = {{{"POSITION", 0}}};
  file_.json["meshes"][0]["weights"] = {2};
  EXPECT_NEAR(Bounded(scene()).box().max.x, 3, 1e-5);
  file_.json["nodes"][0]["weights"] = {-3};
  EXPECT_NEAR(Bounded(scene()).box().min.x, -2, 1e-5);
}

TEST_F(Gltf, MaterialsSetFlagsAndTexturesAreNeverOpened) {
  file_.require("KHR_texture_basisu");
  file_.require("ACME_materials_velvet");
  file_.json["images"] = {{{"uri", "missing.png"}}};
  file_.primitive()["material"] = 0;
  file_.json["materials"] = {{{"doubleSided", true},
                              {"alphaMode", "MASK"},
                              {"extensions", {{"KHR_materials_transmission", {{"transmissionFactor", 0.5}}}}}}};
  EXPECT_EQ(Bounded(scene()).asset.mesh(0).flags,
            boundsmith::kDoubleSided | boundsmith::kAlphaMasked | boundsmith::kTransmissive);
  file_.json["materials"] = {{{"alphaMode", "BLEND"}}};
  EXPECT_EQ(Bounded(scene()).asset.mesh(0).flags, boundsmith::kTransparent);
  EXPECT_TRUE(imported_.referenced_files.empty());
}

TEST_F(Gltf, InstanceBoxCoversEveryGpuCopy) {
  file_.require("EXT_mesh_gpu_instancing");
  file_.json["nodes"][0]["translation"] = {1, 0, 0};
  file_.json["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"] = {
      {"TRANSLATION", file_.accessor<float>("VEC3", {0, 0, 0, 100, 0, 0})},
      {"SCALE", file_.accessor<float>("VEC3", {1, 1, 1, 6, 6, 6})}};
  const boundsmith::Box box = Bounded(scene()).box();
  EXPECT_NEAR(box.min.x, 1, 1e-4);
  EXPECT_NEAR(box.max.x, 107, 1e-4);
}

TEST_F(Gltf, AnimationPointerIsAChannelLikeAnyOther) {
  nlohmann::json& target =
      file_.animate(0, "scale", {0, 1}, file_.accessor<float>("VEC3", {1, 1, 1, 5, 5, 5}))["channels"][0]["target"];
  target = {{"path", "pointer"}, {"extensions", {{"KHR_animation_pointer", {{"pointer", "/nodes/0/scale"}}}}}};
  EXPECT_NEAR(Bounded(scene()).box().max.x, 5, 1e-5);
  nlohmann::json& pointer = target["extensions"]["KHR_animation_pointer"]["pointer"];
  for (const char* harmless : {"/materials/0/emissiveFactor", "/meshes/0/extras/glow"}) {
    pointer = harmless;
    EXPECT_TRUE(scene().clips[0].channels.empty());
  }
  pointer = "nodes/0/scale";
  EXPECT_TRUE(mentions(error_of([&] { read(); }), "not a JSON pointer"));
}

TEST_F(Gltf, PointerToOneMorphWeightLeavesTheOthersAtRest) {
  file_.primitive()["targets"] = {{{"POSITION", 0}}, {{"POSITION", 0}}};
  nlohmann::json& channels = file_.animate(0, "weights", {0, 1}, file_.accessor<float>("SCALAR", {2, 3}))["channels"];
  channels[0]["target"] = {{"path", "pointer"},
                           {"extensions", {{"KHR_animation_pointer", {{"pointer", "/nodes/0/weights/1"}}}}}};
  EXPECT_EQ(scene().clips[0].channels.at(0).values, (std::vector<float>{0, 2, 0, 3}));
  channels.push_back(nlohmann::json(channels[0]));
  EXPECT_TRUE(mentions(error_of([&] { read(); }), "two channels animate it"));
}

TEST_F(Gltf, ExtensionsThatMoveThingsBeyondTheClipsWarn) {
  file_.json["extensionsUsed"] = {"VRMC_springBone", "MSFT_lod", "KHR_lights_punctual"};
  read();
  EXPECT_EQ(imported_.warnings.size(), 2U);
}

TEST_F(Gltf, MeshoptCompressionWithAFallbackBufferThatHasNoUri) {
  const std::string packed = meshopt_triangle();
  file_.require("EXT_meshopt_compression");
  file_.buffer = packed;
  file_.json["buffers"].push_back(
      {{"byteLength", 36}, {"extensions", {{"EXT_meshopt_compression", {{"fallback", true}}}}}});
  file_.json["bufferViews"][0]["buffer"] = 1;
  file_.json["bufferViews"][0]["extensions"]["EXT_meshopt_compression"] = {
      {"buffer", 0}, {"byteLength", packed.size()}, {"byteStride", 12}, {"count", 3}, {"mode", "ATTRIBUTES"}};
  EXPECT_EQ(read().positions, triangle_);
  file_.buffer[0] = 0;
  EXPECT_TRUE(mentions(error_of([&] { read(); }), "data is damaged"));
}

TEST_F(Gltf, DracoCompression) {
  draco::TriangleSoupMeshBuilder builder;
  builder.Start(1);
  const int attribute = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
  builder.SetAttributeValuesForFace(attribute, draco::FaceIndex(0), &triangle_[0], &triangle_[1], &triangle_[2]);
  draco::EncoderBuffer packed;
  draco::Encoder encoder;
  encoder.SetEncodingMethod(draco::MESH_SEQUENTIAL_ENCODING);
  ASSERT_TRUE(encoder.EncodeMeshToBuffer(*builder.Finalize(), &packed).ok());
  file_.require("KHR_draco_mesh_compression");
  file_.json["accessors"][0].erase("bufferView");
  file_.primitive()["extensions"]["KHR_draco_mesh_compression"] = {
      {"bufferView", file_.view({packed.data(), packed.size()})}, {"attributes", {{"POSITION", 0}}}};
  EXPECT_EQ(read().positions, triangle_);
  file_.json["accessors"][0]["count"] = 2;  // The count from before the encoder split vertices.
  EXPECT_EQ(read().positions, triangle_);
  file_.json["bufferViews"][1]["byteLength"] = packed.size() / 2;
  EXPECT_TRUE(mentions(error_of([&] { read(); }), "Draco data is truncated or damaged"));
}

TEST_F(Gltf, UrisMayHaveSpacesPlusesEscapesAndOtherScripts) {
  const std::pair<std::string, std::string> names[] = {
      {"a b.bin", "a b.bin"},     {"c%20d.bin", "c d.bin"}, {"e+f.bin", "e+f.bin"},        {"%C3%A9.bin", "é.bin"},
      {"竜/竜.bin", "竜/竜.bin"}, {"100%.bin", "100%.bin"}, {"50%fade.bin", "50%fade.bin"}};
  for (const auto& [uri, name] : names) {
    folder_.write(name, file_.buffer);
    EXPECT_EQ(import_file(folder_.write("model.gltf", file_.text(uri))).referenced_files, std::vector{name});
  }
  folder_.write("g%20h.bin", file_.buffer);
  EXPECT_EQ(import_file(folder_.write("model.gltf", file_.text("g%20h.bin"))).referenced_files,
            (std::vector<std::string>{"g h.bin", "g%20h.bin"}));
}

TEST_F(Gltf, ByteOrderMarkAndOtherExtensions) {
  for (const char* name : {"a.GLTF", "b.vrm"})
    EXPECT_EQ(import_file(folder_.write(name, "\xEF\xBB\xBF" + file_.text())).scene.meshes[0].primitives[0].positions,
              triangle_);
}

TEST_F(Gltf, SplineThroughZeroAndUnnormalisedRestRotationWarn) {
  std::vector<float> keys(24);
  keys[7] = 1;
  keys[19] = -1;
  file_.animate(0, "rotation", {0, 1}, file_.accessor("VEC4", keys), "CUBICSPLINE");
  file_.json["nodes"][0]["rotation"] = {0, 0, 1, 1};
  read();
  EXPECT_TRUE(mentions(imported_.warnings.at(0), "a quaternion has length 1.41421"));
  EXPECT_TRUE(mentions(imported_.warnings.at(1), "through zero"));
}

TEST_F(Gltf, HalfTurnsWarn) {
  file_.animate(0, "rotation", {0, 1, 1},
                file_.accessor<float>("VEC4", {0, 0, 0.6F, 0.8F, 0, 0, 0.8F, -0.6F, 0, 0, 0.8F, -0.6F}));
  read();
  ASSERT_EQ(imported_.warnings.size(), 1U);
  EXPECT_TRUE(mentions(imported_.warnings[0], "half a turn"));
}

TEST_F(Gltf, VertexWhoseWeightsAreNotNumbersHasNoWeight) {
  file_.skin(file_.accessor<float>("VEC4", {NAN, NAN, NAN, NAN, -1e-8F, 1, 0, 0, 1, 0, 0, 0}));
  EXPECT_EQ(read().weights, (std::vector<float>{1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0}));
  EXPECT_TRUE(mentions(imported_.warnings.at(0), "1 vertex has no weight"));
}

TEST_F(Gltf, FaultsInDataThatBoundsDoNotUseGiveOneWarning) {
  const size_t empty = file_.accessor<float>("VEC2", {}), untyped = file_.accessor("VEC3", std::vector<float>(9));
  file_.json["accessors"][untyped].erase("componentType");
  file_.primitive()["attributes"].update(
      {{"TEXCOORD_0", empty}, {"NORMAL", untyped}, {"COLOR_0", 99}, {"TANGENT", 99}});
  file_.primitive()["targets"] = {{{"POSITION", 0}, {"NORMAL", empty}}};
  file_.json["materials"] = {{{"pbrMetallicRoughness", {{"baseColorFactor", {1, 1, 1}}}}}};
  file_.json["bufferViews"].push_back({{"buffer", 7}});
  file_.json["meshes"].push_back({{"name", "Unused"}});
  EXPECT_EQ(read().positions, triangle_);
  ASSERT_EQ(imported_.warnings.size(), 1U);
  EXPECT_TRUE(mentions(imported_.warnings[0], "(and 5 more); the bounds do not use that data"));
}

TEST_F(Gltf, RequiredExtensionsThatHoldOnlyMetadataAreIgnored) {
  for (const char* name : {"EXT_structural_metadata", "EXT_mesh_features", "EXT_instance_features", "KHR_xmp_json_ld"})
    file_.require(name);
  EXPECT_EQ(read().positions, triangle_);
  EXPECT_EQ(imported_.warnings, Warnings());
}

TEST_F(Gltf, FlagIsSetIfAnyVariantSetsIt) {
  file_.json["materials"] = nlohmann::json::parse(R"([{}, {"alphaMode": "BLEND"}, {"doubleSided": true},
      {"extensions": {"KHR_materials_transmission": {"transmissionFactor": 1}}}, {"alphaMode": "MASK"}])");
  file_.primitive()["material"] = 0;
  nlohmann::json& mappings = file_.primitive()["extensions"]["KHR_materials_variants"]["mappings"];
  uint32_t expected = 0;
  for (const uint32_t flag : {boundsmith::kTransparent, boundsmith::kDoubleSided, boundsmith::kTransmissive}) {
    mappings.push_back({{"material", mappings.size() + 1}});
    expected |= flag;
    EXPECT_EQ(Bounded(scene()).asset.mesh(0).flags, expected);
  }
  mappings.push_back({{"material", 4}});
  const uint32_t merged = read().material;
  EXPECT_TRUE(imported_.scene.materials.at(merged).blended_and_masked);
}

TEST_F(Gltf, AnimatedTransmissionSetsItsFlag) {
  file_.json["materials"] = {{{"name", "Window"}}};
  file_.primitive()["material"] = 0;
  const char* pointer = "/materials/0/extensions/KHR_materials_transmission/transmissionFactor";
  file_.animate(0, "", {0, 1}, file_.accessor<float>("SCALAR", {0, 1}))["channels"][0]["target"] = {
      {"path", "pointer"}, {"extensions", {{"KHR_animation_pointer", {{"pointer", pointer}}}}}};
  EXPECT_EQ(Bounded(scene()).asset.mesh(0).flags, boundsmith::kTransmissive);
}

TEST_F(Gltf, OutlinesAndSplatsPointToPadding) {
  file_.json["materials"][0]["extensions"]["VRMC_materials_mtoon"] = {{"outlineWidthFactor", 0.05}};
  read();
  EXPECT_EQ(imported_.warnings, Warnings());
  file_.json["materials"][0]["extensions"]["VRMC_materials_mtoon"]["outlineWidthMode"] = "worldCoordinates";
  file_.require("KHR_gaussian_splatting");
  file_.primitive()["extensions"]["KHR_gaussian_splatting"] = {{"kernel", "ellipse"}};
  file_.primitive()["attributes"]["KHR_gaussian_splatting:SCALE"] = file_.accessor("VEC3", std::vector<float>(9, 2));
  read();
  EXPECT_TRUE(mentions(imported_.warnings.at(0), "0.05 units outside the vertices; cover that with --padding"));
  EXPECT_TRUE(
      mentions(imported_.warnings.at(1), "up to 6 of its units outside their points; cover that with --padding"));

  file_.json["materials"][0].erase("extensions");
  file_.json["extensions"]["VRM"]["materialProperties"][0]["floatProperties"] = {{"_OutlineWidthMode", 1},
                                                                                 {"_OutlineWidth", 2}};
  read();
  EXPECT_TRUE(mentions(imported_.warnings.at(0), "0.02 units"));
}

TEST_F(Gltf, KhronosMeshoptIsDecodedOrSaysHowToDoWithout) {
  const std::string packed = meshopt_triangle();
  file_.require("KHR_meshopt_compression");
  const size_t offset = file_.buffer.size();
  file_.view(packed);
  file_.json["buffers"].push_back({{"byteLength", 36}});
  file_.json["bufferViews"][0]["buffer"] = 1;
  file_.json["bufferViews"][0]["extensions"]["KHR_meshopt_compression"] = {
      {"buffer", 0},      {"byteOffset", offset}, {"byteLength", packed.size()},
      {"byteStride", 12}, {"count", 3},           {"mode", "ATTRIBUTES"}};
  EXPECT_EQ(read().positions, triangle_);
#if MESHOPTIMIZER_VERSION < 230
  file_.buffer[offset] = '\xA1';  // The newer codec.
  EXPECT_TRUE(mentions(error_of([&] { read(); }), "run gltfpack with `-ce ext`"));
  file_.json["bufferViews"][0]["buffer"] = 0;  // Now it has uncompressed data to fall back on.
  EXPECT_EQ(read().positions, triangle_);
#endif
}

}  // namespace
}  // namespace cooker
