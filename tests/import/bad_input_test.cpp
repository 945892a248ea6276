// Each error names the file, the place and the cause.
#include <sys/stat.h>

#include "generator/samples.hpp"
#include "import/import.hpp"
#include "output/glb.hpp"
#include "support/expect.hpp"
#include "support/gltf_file.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

std::string refusal(const std::string& name, const std::string& bytes, const Limits& limits = {}) {
  const ScratchFolder folder;
  const std::string path = folder.write(name, bytes);
  std::string message = error_of([&] { import_file(path, limits); });
  EXPECT_TRUE(message.starts_with(path + ": ")) << message;
  EXPECT_EQ(message.find('\n'), std::string::npos) << message;
  return message;
}

GltfFile animated_file() {
  GltfFile file;
  file.skin(file.accessor("VEC4", std::vector<float>(12, 0.25F)));
  file.animate(2, "rotation", {0, 1}, file.accessor<float>("VEC4", {0, 0, 0, 1, 0, 0, 0.6F, 0.8F}));
  return file;
}

TEST(BadInput, WrongValuesInTheJson) {
  const std::array<const char*, 3> cases[] = {
      {"/accessors/0/byteOffset", "4", "beyond its buffer view"},
      {"/accessors/0/count", "2000000000", "2000000000 vertices"},
      {"/accessors/0/count", "-1", "count"},
      {"/accessors/0/componentType", "5130", "no component type 5130"},
      {"/accessors/0/type", "\"VEC2\"", "must have 3 numbers"},
      {"/accessors/1/count", "2", "WEIGHTS_0 has 2 elements for 3 vertices"},
      {"/bufferViews/0/byteLength", "9999", "beyond its buffer"},
      {"/bufferViews/0/byteStride", "4", "stride of 4"},
      {"/nodes/0/mesh", "5", "5 is out of range"},
      {"/nodes/0/translation", "[1, 2]", "must have 3 numbers"},
      {"/nodes/0/translation", "\"here\"", "translation"},
      {"/nodes/2/children", "[1]", "cycle"},
      {"/nodes/0/children", "[2]", "already has a parent"},
      {"/nodes/1/rotation", "[0, 0, 0, 0]", "node \"Hip\": its rotation is a zero quaternion"},
      {"/nodes/1/matrix", "[1,0,0,1, 0,1,0,0, 0,0,1,0, 0,0,0,1]", "not affine"},
      {"/skins/0/joints", "[1]", "mesh \"Body\", vertex 0: joint 1 is not in the skin (1 joints)"},
      {"/meshes/0/primitives/0/mode", "9", "no mode 9"},
      {"/meshes/0/primitives/0/attributes/JOINTS_2", "2", "in pairs"},
      {"/animations/0/samplers/0/interpolation", "\"BEZIER\"", "no interpolation \"BEZIER\""},
      {"/animations/0/samplers/0/interpolation", "\"CUBICSPLINE\"", "its 2 keys need 24 numbers"},
      {"/animations/0/channels/0/sampler", "3", "sampler 3 is out of range"},
      {"/extensionsRequired", "[\"ACME_mesh_warp\"]", "\"ACME_mesh_warp\" is not supported"},
      {"/asset/version", "\"1.0\"", "only 2.0"}};
  for (const auto& [pointer, value, cause] : cases) {
    GltfFile file = animated_file();
    file.json[nlohmann::json::json_pointer(pointer)] = nlohmann::json::parse(value);
    EXPECT_TRUE(mentions(refusal("a.gltf", file.text()), cause)) << pointer;
  }
}

TEST(BadInput, WrongNumbersInTheBuffer) {
  const auto with = [](size_t accessor, size_t index, float value) {
    GltfFile file = animated_file();
    file.buffer.replace(file.json["bufferViews"][accessor]["byteOffset"].get<size_t>() + 4 * index, 4,
                        GltfFile::bytes_of<float>({value}));
    return refusal("a.gltf", file.text());
  };
  EXPECT_TRUE(mentions(with(0, 4, NAN), "mesh \"Body\", vertex 1: its position holds nan"));
  EXPECT_TRUE(mentions(with(1, 8, -0.5F), "vertex 2: weight -0.5 is negative"));
  EXPECT_TRUE(mentions(with(3, 3, 0), "rotation of node \"Knee\", key 0: the rotation is a zero quaternion"));
  EXPECT_TRUE(mentions(with(4, 1, -1), "key 1: time goes backwards"));
  GltfFile file;
  file.primitive()["indices"] = file.accessor<uint16_t>("SCALAR", {0, 1, 3});
  EXPECT_TRUE(mentions(refusal("a.gltf", file.text()), "index 2: vertex 3 is out of range"));
}

TEST(BadInput, EmptyTruncatedAndForeignFiles) {
  const std::string glb = to_glb(samples::pufferfish()), text = GltfFile().text();
  for (const size_t size : {size_t{8}, size_t{30}, glb.size() - 1})
    EXPECT_TRUE(mentions(refusal("a.glb", glb.substr(0, size)), "truncated"));
  EXPECT_TRUE(mentions(refusal("a.gltf", text.substr(0, 99)), "invalid or truncated"));
  EXPECT_TRUE(mentions(refusal("a.gltf", std::string(100000, '[')), "nested"));
  EXPECT_TRUE(mentions(refusal("a.glb", ""), "empty"));
  EXPECT_TRUE(mentions(refusal("a.fbx", "version https://git-lfs.github.com/spec/v1\n"), "git lfs pull"));
  EXPECT_TRUE(mentions(refusal("a.txt", "A shopping list"), "not in a format"));
  EXPECT_TRUE(mentions(refusal("a.dae", samples::worm_collada().substr(0, 2000)), "invalid or truncated"));
  EXPECT_TRUE(mentions(refusal("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n"), "Assimp cannot read it"));
  EXPECT_EQ(error_of([] { import_file("no/such.glb"); }), "no/such.glb: no such file");
}

TEST(BadInput, BuffersComeFromRegularLocalFilesOnly) {
  const GltfFile file;
  EXPECT_TRUE(mentions(refusal("a.gltf", file.text("gone.bin")), "gone.bin: no such file"));
  for (const char* uri : {"https://example.invalid/a.bin", "file:///a.bin", "/a.bin", "%2Fa.bin", "\\\\server\\a.bin"})
    EXPECT_TRUE(mentions(refusal("a.gltf", file.text(uri)), "local files only"));
  const ScratchFolder folder;
  ASSERT_EQ(mkfifo((folder / "pipe.bin").c_str(), 0600), 0);
  EXPECT_TRUE(
      mentions(error_of([&] { import_file(folder.write("a.gltf", file.text("pipe.bin"))); }), "not a regular file"));
}

TEST(BadInput, EachLimitIsEnforced) {
  const std::string text = animated_file().text();
  EXPECT_TRUE(mentions(refusal("a.gltf", text, {.file_bytes = 100}), "bytes"));
  EXPECT_TRUE(mentions(refusal("a.gltf", text, {.vertices = 2}), "3 vertices"));
  EXPECT_TRUE(mentions(refusal("a.gltf", text, {.nodes = 2}), "3 nodes"));
  EXPECT_TRUE(mentions(refusal("a.gltf", text, {.depth = 1}), "2 levels"));
  EXPECT_TRUE(mentions(refusal("a.gltf", text, {.keys = 1}), "2 keys"));
  EXPECT_TRUE(mentions(refusal("a.gltf", text, {.numbers = 50}), "numbers in all"));
}

}  // namespace
}  // namespace cooker
