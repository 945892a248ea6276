// Text formats as people and tools save them, and their companion files.
#include "generator/samples.hpp"
#include "import/import.hpp"
#include "import/text.hpp"
#include "support/bounded.hpp"
#include "support/expect.hpp"
#include "support/gltf_file.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

std::string replace_each(std::string_view text, char from, std::string_view to) {
  std::string result;
  for (const char c : text) result += c == from ? to : std::string_view(&c, 1);
  return result;
}

// ASCII in units of `size` bytes.
std::string widened(std::string_view text, size_t size, bool big_endian) {
  std::string bytes(text.size() * size, '\0');
  for (size_t i = 0; i < text.size(); ++i) bytes[i * size + (big_endian ? size - 1 : 0)] = text[i];
  return bytes;
}

std::vector<std::string> ways_to_save(const std::string& text) {
  return {"\xEF\xBB\xBF" + text,
          "\xFF\xFE" + widened(text, 2, false),
          "\xFE\xFF" + widened(text, 2, true),
          widened(text, 2, false),
          widened(text, 4, true),
          replace_each(text, '\n', "\r\n"),
          replace_each(text, '\n', "\r"),
          "  " + replace_each(text, '\n', " \t\n\n\t "),
          replace_each(text, ' ', "\t"),
          text.substr(0, text.find_last_not_of('\n') + 1)};
}

std::vector<glm::vec3> positions_in(const std::string& name, const std::string& bytes) {
  return import_file(ScratchFolder().write(name, bytes)).scene.meshes.at(0).primitives.at(0).positions;
}

TEST(TextFormats, ReadTheSameWhateverTheMarkEncodingOrWhiteSpace) {
  const std::pair<std::string, std::string> files[] = {
      {"a.obj", "v 100 0 0\nv 0 1 0\nv 0 0 1\nv 5 5 5\nf 1 2 3\n"},
      {"a.off", "OFF\n3 1 0\n100 0 0\n0 1 0\n0 0 1\n3 0 1 2\n"},
      {"a.stl",
       "solid a\nfacet normal 0 0 1\nouter loop\nvertex 100 0 0\nvertex 0 1 0\nvertex 0 0 1\nendloop\nendfacet\n"
       "endsolid a\n"},
      {"a.ply",
       "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n"
       "property list uchar int vertex_indices\nend_header\n100 0 0\n0 1 0\n0 0 1\n3 0 1 2\n"},
      {"a.dae", samples::worm_collada()},
      {"a.gltf", GltfFile().text()}};
  for (const auto& [name, text] : files) {
    const std::vector<glm::vec3> expected = positions_in(name, text);
    ASSERT_GE(expected.size(), 3U);
    size_t way = 0;
    for (const std::string& bytes : ways_to_save(text))
      EXPECT_EQ(positions_in(name, bytes), expected) << name << ", way " << way++;
  }
}

TEST(TextFormats, WideTextKeepsCharactersBeyondAscii) {
  using namespace std::string_literals;
  EXPECT_EQ(decode_text("\xFF\xFE\xE9\x00\xDC\x7A\x3D\xD8\x09\xDC"s), "é竜🐉");
  EXPECT_EQ(decode_text("ab\0cd"s), std::nullopt);
}

TEST(TextFormats, BinaryStlIsLeftAloneEvenIfItsHeaderLooksLikeText) {
  std::string bytes = widened("A wide header\r\n", 2, false);
  bytes.resize(80);
  bytes += GltfFile::bytes_of<uint32_t>({1}) + GltfFile::bytes_of<float>({0, 0, 1, 100, 0, 0, 0, 1, 0, 0, 0, 1});
  EXPECT_EQ(positions_in("a.stl", bytes + std::string(2, '\0')).at(0).x, 100);
}

TEST(TextFormats, NoObjVertexIsSkipped) {
  const std::string rest = "\nv 0 1 0\nv 0 0 1\nv 5 5 5\nf 1 2 3 # a face\n";
  for (const char* first : {"v 100 .5 .0", "v 100 0.5 0 # tip 1", "v 100 \\\n 0.5 0", "v\xC2\xA0+100 0.5 0"})
    EXPECT_EQ(positions_in("a.obj", first + rest).at(0), glm::vec3(100, 0.5, 0)) << first;
  EXPECT_EQ(positions_in("a.obj", "v 100 0 0 1 1 1 1\nv 0 1 0 1 1 1 1\nv 0 0 1 1 1 1 1\nf 1 2 3").at(0).x, 100);
  EXPECT_TRUE(mentions(error_of([&] { positions_in("a.obj", "# flat\nv 1 2" + rest); }), "line 2: a vertex needs 3"));
}

TEST(Companions, MaterialLibraryNeverClearsTheTransparentFlagSilently) {
  const ScratchFolder folder;
  const std::string model =
      folder.write("a.obj", "mtllib glass.mtl\nusemtl glass\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  const Imported missing = import_file(model);
  EXPECT_TRUE(mentions(missing.warnings.at(0), "\"glass.mtl\" is missing"));
  EXPECT_EQ(missing.referenced_files, (std::vector<std::string>{"a.mtl", "glass.mtl"}));  // Wherever the folder is.
  folder.write("glass.mtl", "");
  EXPECT_TRUE(mentions(import_file(model).warnings.at(0), "material \"glass\""));
  folder.write("glass.mtl", "version https://git-lfs.github.com/spec/v1\n");
  EXPECT_TRUE(mentions(error_of([&] { import_file(model); }), "glass.mtl: this is a Git LFS pointer"));
  for (const std::string& bytes : ways_to_save("newmtl glass\nd 0.5\n")) {
    folder.write("glass.mtl", bytes);
    const Imported imported = import_file(model);
    EXPECT_EQ(imported.warnings, Warnings());
    EXPECT_EQ(imported.scene.materials.back().alpha_mode, AlphaMode::kBlend);
  }
}

TEST(Companions, OneLineMayNameSeveralLibraries) {
  const ScratchFolder folder;
  folder.write("stone wall.mtl", "newmtl stone\n");
  folder.write("more/glass.mtl", "newmtl glass\nd 0.5\n");
  const Imported imported = import_file(folder.write(
      "a.obj", "mtllib stone wall.mtl more\\glass.mtl\nusemtl glass\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"));
  EXPECT_EQ(imported.warnings, Warnings());
  EXPECT_EQ(Bounded(imported.scene).asset.mesh(0).flags, boundsmith::kTransparent);
}

TEST(Companions, ThoseOfOtherFormatsAreCheckedToo) {
  const ScratchFolder folder;
  // Assimp leaks a LightWave scene in which it can load no object at all.
  folder.write("dock.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  const std::string scene =
      folder.write("a.lws", "LWSC\n3\n\nLoadObjectLayer 1 ship.lwo\n\nLoadObjectLayer 1 dock.obj\n");
  EXPECT_TRUE(mentions(import_file(scene).warnings.at(0), "\"ship.lwo\" is missing"));
  const std::string model = folder.write("b.md5mesh", R"(MD5Version 10
commandline ""
numJoints 1
numMeshes 0
joints {
"root" -1 ( 0 0 0 ) ( 0 0 0 )
}
)");
  EXPECT_EQ(import_file(model).warnings, Warnings());  // It need not have a clip.
  folder.write("b.md5anim", "version https://git-lfs.github.com/spec/v1\n");
  EXPECT_TRUE(mentions(error_of([&] { import_file(model); }), "b.md5anim: this is a Git LFS pointer"));
}

std::string md2_triangle(uint32_t frames) {
  constexpr uint32_t kHeader = 68, kFirstFrame = kHeader + 12, kFrame = 52;
  const uint32_t end = kFirstFrame + frames * kFrame;
  std::string bytes = "IDP2" + GltfFile::bytes_of<uint32_t>({8, 8, 8, kFrame, 0, 3, 0, 1, 0, frames, kHeader, kHeader,
                                                             kHeader, kFirstFrame, end, end + 4});
  bytes += GltfFile::bytes_of<uint16_t>({0, 1, 2, 0, 0, 0});
  for (uint32_t frame = 0; frame < frames; ++frame) {
    bytes += GltfFile::bytes_of<float>({1, 1, 1, static_cast<float>(frame), 0, 0}) + std::string(16, '\0');
    bytes += GltfFile::bytes_of<uint32_t>({0, 1, 256});
  }
  return bytes + std::string(4, '\0');
}

TEST(LostAnimation, IsWarnedOf) {
  const ScratchFolder folder;
  EXPECT_EQ(import_file(folder.write("a.md2", md2_triangle(1))).warnings, Warnings());
  EXPECT_TRUE(mentions(import_file(folder.write("a.md2", md2_triangle(2))).warnings.at(0), "2 frames was left out"));

  std::vector<uint32_t> iqm_header(27);
  iqm_header[0] = 2;    // Version.
  iqm_header[1] = 124;  // Size.
  iqm_header[19] = 7;   // Frames.
  const std::string iqm = std::string("INTERQUAKEMODEL\0", 16) + GltfFile::bytes_of(iqm_header);
  EXPECT_TRUE(mentions(import_file(folder.write("a.iqm", iqm)).warnings.at(0), "7 frames was left out"));

  const std::string x3d = R"(<X3D><Scene><Transform DEF="T"><Shape><IndexedFaceSet coordIndex="0 1 2 -1">
    <Coordinate point="0 0 0 1 0 0 0 1 0"/></IndexedFaceSet></Shape></Transform>
    <PositionInterpolator DEF="P" key="0 1" keyValue="0 0 0 9 0 0"/>
    <ROUTE fromNode="P" fromField="value_changed" toNode="T" toField="translation"/></Scene></X3D>)";
  EXPECT_TRUE(mentions(import_file(folder.write("a.x3d", x3d)).warnings.at(0), "animation was left out"));
}

}  // namespace
}  // namespace cooker
