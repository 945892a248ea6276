// --emit-gltf, --embed-boxes and --boxes-only, through the command. tests/node runs the results in engines.
#include <cstring>

#include "builder.hpp"
#include "cli/cli.hpp"
#include "import/import.hpp"
#include "output/glb.hpp"
#include "output/glb_patch.hpp"
#include "output/glb_repack.hpp"
#include "scene/pose.hpp"

namespace cooker {
namespace {

// Images are never decoded, so a signature makes one.
std::string png_of(const std::string& content) { return "\x89PNG\r\n\x1A\n" + content; }

struct EmittedFile {
  explicit EmittedFile(const std::string& file) {
    uint32_t size = 0;
    std::memcpy(&size, &file.at(12), sizeof size);
    json = nlohmann::json::parse(file.substr(20, size));
    binary = file.substr(28 + size);
  }

  std::string view(const nlohmann::json& owner) const {
    const nlohmann::json& entry = json.at("bufferViews").at(owner.at("bufferView").get<size_t>());
    EXPECT_EQ(entry.at("buffer"), 0);
    return binary.substr(entry.value("byteOffset", size_t{0}), entry.at("byteLength").get<size_t>());
  }

  nlohmann::json json;
  std::string binary;
};

class Emitting : public Cli {
 protected:
  // A skinned triangle, whose hip runs to x = 4 in one clip and rises to y = 3 in the other.
  Emitting() {
    hero_.skin(hero_.accessor<float>("VEC4", {1, 0, 0, 0, 0.25, 0.75, 0, 0, 0, 1, 0, 0}));
    hero_.animate(1, "translation", {0, 1}, hero_.accessor<float>("VEC3", {0, 0, 0, 4, 0, 0}))["name"] = "run";
    hero_.animate(1, "translation", {0, 1}, hero_.accessor<float>("VEC3", {0, 0, 0, 0, 3, 0}))["name"] = "jump";
  }

  // Cooks hero_ as it is now.
  EmittedFile emitted(const std::string& flags = "") {
    folder_.write("hero.gltf", hero_.text());
    log_ = log_of(cook_hero_ + flags);
    return EmittedFile(folder_.read("out/hero.glb"));
  }

  Scene emitted_scene() const { return import_file(folder_ / "out/hero.glb").scene; }

  const std::string cook_hero_ = "boundsmith cook hero.gltf -o out/hero.bounds --emit-gltf out/hero.glb ";
  GltfFile hero_;
  std::string log_;
};

TEST_F(Emitting, GltfKeepsItsWholeDocument) {
  hero_.json.merge_patch(nlohmann::json::parse(R"({
      "asset": {"copyright": "An artist", "generator": "A modeller", "extras": {"title": "Hero"}},
      "extensionsUsed": ["KHR_materials_sheen", "ACME_notes"], "extensions": {"ACME_notes": {"accessor": 1}},
      "cameras": [{"type": "perspective", "perspective": {"yfov": 1, "znear": 0.1}}], "extras": [1, "two"],
      "materials": [{"extensions": {"KHR_materials_sheen": {"sheenRoughnessFactor": 0.3}}}]})"));
  hero_.primitive()["attributes"]["TEXCOORD_1"] = hero_.accessor<uint8_t>("VEC4", std::vector<uint8_t>(12, 7));
  hero_.json["meshes"][0]["extras"]["targetNames"] = {"Smile"};
  hero_.json["animations"][1]["extras"]["events"] = {0.5};
  EmittedFile file = emitted("--warnings-as-errors");
  EXPECT_EQ(file.binary, hero_.buffer);
  file.json["asset"]["extras"].erase("boundsmith_output");
  hero_.json["buffers"][0] = {{"byteLength", hero_.buffer.size()}};
  EXPECT_EQ(file.json, hero_.json);
}

TEST_F(Emitting, BuffersAndImagesMoveIntoTheFile) {
  folder_.write("maps/a b.png", png_of("skin"));
  folder_.write("more.bin", "1234" + png_of("hair"));
  hero_.json["images"] = {{{"uri", "maps/a%20b.png"}, {"name", "Skin"}},
                          {{"bufferView", hero_.json["bufferViews"].size()}, {"mimeType", "image/png"}},
                          {{"uri", "data:image/jpeg;base64,/9j/AA=="}}};
  hero_.json["bufferViews"].push_back({{"buffer", 1}, {"byteOffset", 4}, {"byteLength", 12}});
  hero_.json["buffers"].push_back({{"uri", "more.bin"}, {"byteLength", 16}});
  for (const char* flags : {"--warnings-as-errors", "--clips jump"}) {
    const EmittedFile file = emitted(flags);
    const nlohmann::json& images = file.json["images"];
    EXPECT_EQ(file.json["buffers"].size(), 1U);
    EXPECT_EQ(file.view(images[0]), png_of("skin"));
    EXPECT_EQ(images[0]["name"], "Skin");
    EXPECT_EQ(file.view(images[1]), png_of("hair"));
    EXPECT_EQ(images[2]["mimeType"], "image/jpeg");
    EXPECT_FALSE(mentions(file.json.dump(), "\"uri\""));
  }
}

TEST(JoinBuffers, MovesCompressedRangesAndLeavesTheirFallbackWithoutBytes) {
  GltfJson document = GltfJson::parse(R"({
      "buffers": [{"byteLength": 99}, {"uri": "a.bin", "byteLength": 12}],
      "bufferViews": [{"buffer": 0, "byteOffset": 40, "byteLength": 59,
                       "extensions": {"EXT_meshopt_compression": {"buffer": 1, "byteOffset": 8, "byteLength": 4}}},
                      {"buffer": 1, "byteOffset": 6, "byteLength": 4}]})");
  EXPECT_EQ(join_buffers(document, {"", "0123456789ab"}, true), "456789ab");
  EXPECT_EQ(document, GltfJson::parse(R"({
      "buffers": [{"byteLength": 8}, {"byteLength": 99}],
      "bufferViews": [{"buffer": 1, "byteOffset": 40, "byteLength": 59,
                       "extensions": {"EXT_meshopt_compression": {"buffer": 0, "byteOffset": 4, "byteLength": 4}}},
                      {"buffer": 0, "byteOffset": 2, "byteLength": 4}]})"));
}

TEST_F(Emitting, ATextureOrAFlagMakesItStaleAndLeavesTheBoundsAlone) {
  hero_.json["images"] = {{{"uri", "skin.png"}}};
  EXPECT_EQ(emitted().json["images"], hero_.json["images"]);
  EXPECT_TRUE(mentions(log_, "\"skin.png\": it is missing"));
  log_of(cook_hero_ + "--check");
  EXPECT_TRUE(mentions(failure_of(cook_hero_ + "--check --warnings-as-errors"), "\"skin.png\": it is missing"));
  for (const char* content : {"first", "second"}) {
    folder_.write("skin.png", png_of(content));
    EXPECT_TRUE(mentions(failure_of(cook_hero_ + "--check"), "hero.glb is missing or out of date"));
    const EmittedFile file = emitted("--warnings-as-errors --cache cache");
    EXPECT_EQ(file.view(file.json["images"][0]), png_of(content));
  }
  log_of(cook_hero_ + "--check && " + cook_hero_ + "--depfile hero.d");
  EXPECT_TRUE(mentions(folder_.read("hero.d"), "skin.png"));
  failure_of(cook_hero_ + "--check --embed-boxes");
  emitted("--embed-boxes");
  failure_of(cook_hero_ + "--check");
  log_of("boundsmith cook hero.gltf -o plain.bounds && cmp plain.bounds out/hero.bounds");
}

TEST_F(Emitting, ClipsThatAreLeftOutTakeTheirDataWithThem) {
  hero_.json["animations"][1]["extras"]["loops"] = true;
  const EmittedFile file = emitted("--clips jump Extra --animations " + folder_.write("extra.gltf", clips_only_));
  EXPECT_EQ(file.json["animations"][0]["extras"]["loops"], true);
  EXPECT_EQ(file.json["accessors"].size(), hero_.json["accessors"].size());  // Two went, and two came.
  EXPECT_EQ(file.binary.size(), hero_.buffer.size());
  const Scene scene = emitted_scene();
  ASSERT_EQ(scene.clips.size(), 2U);
  EXPECT_EQ(scene.clips[0].channels.at(0).values, (std::vector<float>{0, 0, 0, 0, 3, 0}));
  EXPECT_EQ(scene.clips[1].name, "Extra");
  EXPECT_EQ(scene.clips[1].channels.at(0).values, (std::vector<float>{0, 0, 0, 4, 0, 0}));
  EXPECT_FALSE(emitted("--exclude-clips '*'").json.contains("animations"));

  hero_.json["extensionsUsed"] = {"ACME_notes"};  // It may hold an accessor's number.
  EXPECT_EQ(emitted("--clips jump").json["accessors"], hero_.json["accessors"]);
}

TEST_F(Emitting, SettingsAndRepairsReachTheDocument) {
  hero_.json["materials"] = {{{"name", "Skin"}, {"doubleSided", true}},
                             {{"name", "Wet"}, {"doubleSided", true}},
                             {{"name", "Cape"}, {"doubleSided", true}}};
  hero_.primitive()["material"] = 0;
  hero_.primitive()["extensions"]["KHR_materials_variants"]["mappings"] = {{{"material", 1}, {"variants", {0}}}};
  hero_.json["nodes"][1]["matrix"] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1};
  hero_.json["nodes"][2]["rotation"] = {0, 0, 2, 0};
  hero_.animate(2, "rotation", {0, 1}, hero_.accessor<float>("VEC4", {0, 0, 0, 2, 0, 0, 0, 1}));
  hero_.animate(2, "translation", {1, 1}, hero_.accessor<float>("VEC3", {0, 0, 0, 0, 0, 1}));
  const EmittedFile file = emitted("--single-sided Skin --max-influences 1");
  const nlohmann::json& json = file.json;
  const auto bytes_at = [&](const nlohmann::json& index) { return file.view(json["accessors"][index.get<size_t>()]); };
  EXPECT_FALSE(json["materials"][0].contains("doubleSided") || json["materials"][1].contains("doubleSided"));
  EXPECT_EQ(json["materials"][2]["doubleSided"], true);
  EXPECT_EQ(bytes_at(json["meshes"][0]["primitives"][0]["attributes"]["WEIGHTS_0"]),
            GltfFile::bytes_of<float>({1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0}));
  EXPECT_FALSE(json["nodes"][1].contains("matrix"));
  EXPECT_EQ(json["nodes"][1]["translation"][2], 5);
  EXPECT_EQ(json["nodes"][2]["rotation"][2], 1);
  ASSERT_EQ(json["animations"][2]["samplers"].size(), 1U);
  EXPECT_EQ(bytes_at(json["animations"][2]["samplers"][0]["output"]),
            GltfFile::bytes_of<float>({0, 0, 0, 1, 0, 0, 0, 1}));
  EXPECT_EQ(bytes_at(json["animations"][3]["samplers"][0]["input"]), GltfFile::bytes_of<float>({1, 1.0000001F}));
  log_of("boundsmith verify out/hero.glb out/hero.bounds");
}

TEST_F(Emitting, HelperNodesJoinTheDocument) {
  hero_.json["scenes"][0]["nodes"] = {0, 1};
  const std::string text = hero_.text();
  const GltfSource source{.json = text,
                          .scene = import_file(folder_.write("hero.gltf", text)).scene,
                          .load = [&](std::string_view /*uri*/) { return hero_.buffer; }};
  // The knee moves under a twin of the hip, which is a root.
  Scene scene = source.scene;
  scene.nodes.push_back({.name = "Twin", .rest = {.translation = {0, 2, 0}}, .twin_of = 1});
  scene.nodes[2].parent = 3;
  scene.clips[0].channels.emplace_back(Channel(scene.clips[0].channels[0])).node = 3;
  Warnings warnings;
  folder_.write("out/hero.glb", pack_glb(patch_document(source, scene, warnings)));
  const Scene written = emitted_scene();
  EXPECT_EQ(written.nodes.at(3).parent, 4U);
  EXPECT_EQ(written.nodes[1].parent, 4U);
  EXPECT_EQ(sample_pose(written, written.clips[0], 1).scene_from_node[2][3], glm::dvec4(4, 0, 0, 1));
  EXPECT_EQ(sample_pose(written, written.clips[1], 1).scene_from_node[2][3], glm::dvec4(0, 2, 0, 1));
  EXPECT_EQ(EmittedFile(folder_.read("out/hero.glb")).json["scenes"][0]["nodes"], nlohmann::json({0, 4}));
}

TEST_F(Emitting, FbxKeepsItsLooksAndNamesWhatIsLost) {
  fbx_test::FbxFile fbx;
  fbx.author = "An artist";
  const fbx_test::Entry& model = fbx.model("Sign");
  fbx.shape(fbx.slider(fbx.mesh(model), "Bend"), "BendShape", {0}, {0, 0, 1});
  fbx.object("Model", "Eye", "Camera", 0);
  const fbx_test::Entry& material = fbx.object("Material", "Paint", "", model.id());
  for (const auto& [input, path] : {std::pair{"DiffuseColor", "W:\\art\\paint.png"},
                                    {"NormalMap", "bumps.tga"},
                                    {"EmissiveColor", "glow.png"},
                                    {"SpecularColor", "shine.png"}}) {
    fbx_test::Entry& texture = fbx.object("Texture", "", "", -1);
    texture.add("RelativeFilename", {path});
    fbx.connect(texture.id(), material.id(), input);
  }
  folder_.write("sign.fbx", fbx.bytes());
  folder_.write("sign.fbm/paint.png", png_of("paint"));
  folder_.write("bumps.tga", "some other format");
  const std::string cook = "boundsmith cook sign.fbx -o sign.bounds --emit-gltf sign.glb";
  const std::string log = log_of(cook);
  for (const char* text : {"leaves out cameras, textures for \"SpecularColor\"", "\"glow.png\": it is missing",
                           "\"bumps.tga\": glTF holds only PNG and JPEG"}) {
    EXPECT_TRUE(mentions(log, text));
  }
  folder_.write("bumps.png", png_of("bumps"));
  log_of(cook);
  const EmittedFile file(folder_.read("sign.glb"));
  const auto image_of = [&](const nlohmann::json& use) {
    return file.view(file.json["images"][file.json["textures"][use["index"].get<size_t>()]["source"].get<size_t>()]);
  };
  const nlohmann::json& paint = file.json["materials"][0];
  EXPECT_EQ(image_of(paint.at("pbrMetallicRoughness").at("baseColorTexture")), png_of("paint"));
  EXPECT_EQ(image_of(paint.at("normalTexture")), png_of("bumps"));
  EXPECT_FALSE(paint.contains("emissiveTexture"));
  EXPECT_EQ(file.json["asset"].at("copyright"), "An artist");
  EXPECT_EQ(file.json["meshes"][0].at("extras").at("targetNames")[0], "Bend");
  EXPECT_TRUE(file.json["meshes"][0]["primitives"][0]["attributes"].contains("TEXCOORD_0"));
}

TEST_F(Emitting, FurtherVertexSetsAreKept) {
  Scene scene = import_file(folder_.write("hero.gltf", hero_.text())).scene;
  Primitive& primitive = scene.meshes[0].primitives[0];
  primitive.texcoords.resize(3, glm::vec2(0));
  primitive.colors.resize(3, glm::vec4(1));
  primitive.more_texcoords.emplace_back(3, glm::vec2(1, 2));
  primitive.more_colors.emplace_back(3, glm::vec4(0.5F));
  const EmittedFile file(to_glb(scene));
  const auto bytes_of = [&](const char* name) {
    return file.view(
        file.json["accessors"][file.json["meshes"][0]["primitives"][0]["attributes"].at(name).get<size_t>()]);
  };
  EXPECT_EQ(bytes_of("TEXCOORD_1"), GltfFile::bytes_of(primitive.more_texcoords[0]));
  EXPECT_EQ(bytes_of("COLOR_1"), GltfFile::bytes_of(primitive.more_colors[0]));
}

TEST_F(Emitting, EmbeddedBoxesCoverEveryPrimitiveOfTheNode) {
  nlohmann::json lower = hero_.primitive();
  lower["attributes"]["POSITION"] = hero_.accessor<float>("VEC3", {-2, -2, -2, -1, -2, -2, -2, -1, -2});
  hero_.json["meshes"][0]["primitives"].push_back(lower);
  hero_.json["nodes"][0]["extras"]["team"] = "red";
  const nlohmann::json nodes = emitted("--embed-boxes --blend air jump").json["nodes"];
  const nlohmann::json instances = dump("out/hero.bounds")["instances"];
  const nlohmann::json& boxes = nodes[0].at("extras").at("boundsmith");
  for (const char* box : {"/any_blend_box", "/blend_boxes/0", "/clip_boxes/0", "/clip_boxes/1"}) {
    const nlohmann::json::json_pointer place(box);
    EXPECT_EQ(boxes.at(place)["max"].get<std::vector<float>>(),
              instances[0].at(place)["max"].get<std::vector<float>>());
    EXPECT_EQ(boxes.at(place)["min"].get<std::vector<float>>(),
              instances[1].at(place)["min"].get<std::vector<float>>());
  }
  EXPECT_EQ(boxes["blend_boxes"][0].at("name"), "air");
  EXPECT_EQ(boxes["clip_boxes"][0].at("name"), "run");
  EXPECT_FALSE(nodes[1].contains("extras"));

  log_of("boundsmith cook out/hero.glb -o again.bounds --emit-gltf again.glb --clips run");
  EXPECT_EQ(EmittedFile(folder_.read("again.glb")).json["nodes"][0]["extras"], hero_.json["nodes"][0]["extras"]);
  EXPECT_TRUE(mentions(failure_of("boundsmith cook hero.gltf -o h.bounds --embed-boxes", 2), "--emit-gltf"));
}

TEST_F(Emitting, BoxesOnlyLeavesOutTheMeshlets) {
  const auto cooked = [&](const std::string& flags) {
    log_of("boundsmith cook in/worm.dae -o w.bounds " + flags + " && boundsmith verify in/worm.dae w.bounds");
    return dump("w.bounds");
  };
  const nlohmann::json whole = cooked(""), boxes = cooked("--boxes-only");
  EXPECT_FALSE(whole["meshes"][0]["meshlets"].empty());
  EXPECT_TRUE(boxes["meshes"][0]["meshlets"].empty());
  EXPECT_EQ(boxes["meshes"][0].at("joint_boxes").size(), whole["meshes"][0].at("joint_boxes").size());
  EXPECT_TRUE(mentions(shell("boundsmith inspect w.bounds").output, "no meshlets"));
  cooked("--boxes-only --report w.html");
  EXPECT_TRUE(mentions(folder_.read("w.html"), "no meshlets"));
  folder_.write("in/worm.dae.boundsmith.toml", "boxes-only = true\n");
  EXPECT_EQ(cooked(""), boxes);
  EXPECT_EQ(cooked("--boxes-only=false"), whole);
}

}  // namespace
}  // namespace cooker
