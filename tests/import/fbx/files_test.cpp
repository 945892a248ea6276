#include "import/fbx/reader.hpp"
#include "import/import.hpp"
#include "playing.hpp"
#include "support/bounded.hpp"
#include "support/shell.hpp"

namespace cooker::fbx_test {
namespace {

std::string refusal(const std::string& bytes, const Limits& limits = {}) {
  return error_of([&] { read_fbx(bytes, limits); });
}

std::string with(std::string bytes, const std::string& from, const std::string& to) {
  return bytes.replace(bytes.find(from), from.size(), to);
}

TEST(FbxFiles, EveryEncodingGivesTheSameScene) {
  const FbxFile file = kitchen_sink();
  const Imported first = file.read();
  EXPECT_EQ(first.warnings, Warnings());
  for (const Encoding encoding : {Encoding{.binary = false}, Encoding{.version = 7400}, Encoding{.deflated = true},
                                  Encoding{.version = 7100, .deflated = true, .big_endian = true}}) {
    EXPECT_TRUE(looks_like_fbx(file.bytes(encoding)));
    const Scene scene = file.read(encoding).scene;
    EXPECT_EQ(scene.nodes.at(3).name, "rig::Knee");
    EXPECT_EQ(vertices_of(scene, "Body", 0.7), vertices_of(first.scene, "Body", 0.7));
  }
}

TEST(FbxFiles, CooksAndVerifiesWhateverItsName) {
  for (const char* name : {"kick.FBX", "kick.model"}) {
    const Bounded bounded(import_file(ScratchFolder().write(name, kitchen_sink().bytes())).scene);
    EXPECT_EQ(bounded.asset.clip(0).name, "Kick");
    EXPECT_EQ(verify(bounded.scene, bounded.asset).escapes, 0U);
  }
}

TEST(FbxFiles, AssimpDoesNotReadOneThatIsWellHidden) {
  const std::string text = "; FBX " + std::string(2000, '-') + "\n" + kitchen_sink().bytes({.binary = false});
  EXPECT_TRUE(mentions(error_of([&] { import_file(ScratchFolder().write("kick.model", text)); }), "not in a format"));
}

TEST(FbxFiles, TextMayHaveAMarkAndAnyLineEnds) {
  const std::string text = kitchen_sink().bytes({.binary = false});
  for (const std::string end : {"\r\n", "\r", " \t\n\n"}) {
    std::string changed = "\xEF\xBB\xBF";
    for (const char c : text) changed += c == '\n' ? end : std::string(1, c);
    EXPECT_EQ(vertices_of(read_fbx(changed, {}).scene, "Body", 0.7),
              vertices_of(read_fbx(text, {}).scene, "Body", 0.7));
  }
}

TEST(FbxFiles, HeaderMayAskForTheCoarserTick) {
  FbxFile file;
  file.animate(file.take("Slide", 0, 1), file.model("Box"), "Lcl Translation", {{{0, 0}, {1, 1}}, {}, {}});
  const std::string text = with(file.bytes({.binary = false}), "FBXVersion",
                                "FBXHeaderVersion: 1004 OtherFlags: { TCDefinition: 0 } FBXVersion");
  EXPECT_FLOAT_EQ(key_times(read_fbx(text, {}).scene.clips.at(0)).back(), 46'186'158'000.0F / 141'120'000);
}

TEST(FbxFiles, OldVersionIsRefusedWithTheWayRound) {
  for (const bool binary : {false, true})
    EXPECT_TRUE(mentions(refusal(kitchen_sink().bytes({binary, 6100})),
                         "version 6100, and Boundsmith reads 7000 to 7999; export"));
}

TEST(FbxFiles, FileThatIsCutShortAnywhereIsRefused) {
  for (const bool binary : {false, true}) {
    const std::string bytes = kitchen_sink().bytes({binary});
    for (size_t size = 0; size + 1 < bytes.size(); size += 13)
      ASSERT_NE(refusal(bytes.substr(0, size)), "no error") << size;
    EXPECT_TRUE(mentions(refusal(bytes.substr(0, bytes.size() / 2)), "cut short"));
  }
  const std::string text = kitchen_sink().bytes({.binary = false});
  EXPECT_TRUE(mentions(refusal(text.substr(0, text.find("Connections:") + 12)), "cut short"));
}

TEST(FbxFiles, BadDataIsNamed) {
  const std::string text = kitchen_sink().bytes({.binary = false});
  EXPECT_TRUE(
      mentions(refusal(with(text, "0,1,2,3,-5", "0,1,2,9,-5")), "corner 3: vertex 9 is out of range (5 vertices)"));
  EXPECT_TRUE(mentions(refusal(with(text, "0,1,2,3,-5", "0,1,2,x,-5")), "PolygonVertexIndex: \"x,-5"));
  EXPECT_TRUE(mentions(refusal(with(text, "Vertices: *15", "Vertices: *18")), "it has 15 of the 18 numbers"));
  EXPECT_TRUE(
      mentions(refusal(with(text, "a: 0,20,10", "a: 0,-1.#IND,10")), "key 1: its value is not a finite number"));
  EXPECT_TRUE(mentions(refusal(with(text, "Objects:", "Objects")), "line 6: "));
  EXPECT_TRUE(mentions(refusal("<html>\n"), "is not the start of an FBX record"));

  FbxFile loop;
  const Entry& first = loop.model("First", -1);
  loop.connect(first.id(), loop.model("Second", first.id()).id());
  EXPECT_TRUE(mentions(refusal(loop.bytes()), "Model \"First\": its ancestors form a cycle"));
  FbxFile backwards;
  backwards.animate(backwards.take("Back", 0, 1), backwards.model("Box"), "Lcl Scaling", {{{1, 0}, {0, 1}}, {}, {}});
  EXPECT_TRUE(mentions(refusal(backwards.bytes()), "key 1: time goes backwards"));
}

TEST(FbxFiles, CompressedArrayIsCheckedBeforeItIsInflated) {
  FbxFile file;
  file.mesh(file.model("Flat"), Reals(30'000, 0));
  const std::string bytes = file.bytes({.deflated = true});
  const size_t length_at = bytes.find("Verticesd") + 9;
  EXPECT_TRUE(mentions(refusal(bytes, {.numbers = 20'000}), "Vertices: the file's data comes to more than the limit"));
  EXPECT_TRUE(mentions(refusal(std::string(bytes).replace(length_at, 4, "\xFF\xFF\xFF\x0F")), "bytes cannot hold"));
  EXPECT_TRUE(mentions(refusal(std::string(bytes).replace(length_at + 20, 4, "oops")), "compressed data is damaged"));
}

TEST(FbxFiles, LimitsHoldForWhatASmallFileMakesTheReaderProduce) {
  const std::string bytes = kitchen_sink().bytes();
  EXPECT_TRUE(mentions(refusal(bytes, {.vertices = 4}), "vertices are more than the limit"));
  EXPECT_TRUE(mentions(refusal(bytes, {.nodes = 3}), "nodes are more than the limit"));
  EXPECT_TRUE(mentions(refusal(bytes, {.depth = 2}), "levels of nodes"));
  std::string nested;
  for (int i = 0; i < 100; ++i) nested += "A: {";
  EXPECT_TRUE(mentions(refusal(nested), "nested more than"));

  FbxFile spin, repeat;
  spin.animate(spin.take("Spin", 0, 1), spin.model("Box"), "Lcl Rotation", {{{0, 0}, {1, 1e7}}, {}, {}});
  EXPECT_TRUE(mentions(refusal(spin.bytes(), {.keys = 100}), "keys are more than the limit"));
  Entry& curve =
      repeat.animate(repeat.take("Buzz", 0, 1e4), repeat.model("Box"), "Lcl Scaling", {{{0, 1}, {1e-6, 2}}, {}, {}});
  curve.add("Post-Extrapolation").add("Type", {int64_t{'R'}});
  EXPECT_TRUE(mentions(refusal(repeat.bytes()), "repeated keys are more than the limit"));
}

}  // namespace
}  // namespace cooker::fbx_test
