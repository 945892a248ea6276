// What a run may replace, and what it must not.
#include <cstring>
#include <functional>

#include <fmt/format.h>

#include "cli/cli.hpp"
#include "output/glb.hpp"
#include "output/glb_buffer.hpp"

namespace cooker {
namespace {

using OrderedJson = nlohmann::ordered_json;

// One command for each kind of output, with the file that it writes.
const std::vector<std::pair<std::string, std::string>> kWriters = {
    {"boundsmith cook in/a.gltf --force -o ", "own.bounds"},
    {"boundsmith cook in/a.gltf --force -o a.bounds --emit-gltf ", "own.glb"},
    {"boundsmith preview in/a.gltf -o ", "preview.glb"},
    {"boundsmith cook in/a.gltf --force -o a.bounds --report ", "own.json"},
    {"boundsmith cook in/a.gltf --force -o a.bounds --depfile ", "own.d"}};

// As another program would save it: the JSON is edited and printed again, and the binary chunk is kept.
std::string saved_again(const std::string& glb, const std::function<void(OrderedJson&)>& edit) {
  uint32_t size = 0;
  std::memcpy(&size, &glb[12], sizeof size);
  OrderedJson document = OrderedJson::parse(glb.substr(20, size));
  edit(document);
  std::string file = pack_glb({document}) + glb.substr(20 + size);
  size = static_cast<uint32_t>(file.size());
  std::memcpy(&file[8], &size, sizeof size);
  return file;
}

class Overwriting : public Cli {
 protected:
  void expect_kept(const std::string& line, const std::string& name, const char* reason = "is not replaced") const {
    const std::string before = folder_.read(name);
    EXPECT_TRUE(mentions(failure_of(line), reason)) << line;
    EXPECT_TRUE(folder_.read(name) == before) << line;
  }
};

TEST_F(Overwriting, NoOutputReplacesAUsersFileEvenThroughALink) {
  for (const auto& [command, name] : kWriters) {
    folder_.write(name, name.ends_with(".glb") ? to_glb(samples::pufferfish()) : "{\"mine\": true}\n");
    expect_kept(command + name, name);
    log_of(fmt::format("ln -s {0} link.{0}", name));
    expect_kept(fmt::format("{}link.{}", command, name), name);
  }
  folder_.write("page.html", "<!doctype html>\n<title>Mine</title>");
  expect_kept("boundsmith cook in/a.gltf -o a.bounds --report page.html", "page.html");
  folder_.write("Makefile", "models: \\\n  in/a.gltf \\\n  in/worm.dae\n");
  expect_kept("boundsmith cook in/a.gltf -o a.bounds --depfile Makefile", "Makefile");
  expect_kept("boundsmith cook -o out/ --emit-gltf own.glb in/a.gltf", "own.glb");
  EXPECT_FALSE(folder_.has("a.bounds") || folder_.has("out")) << "a refused run writes none of its outputs";
}

TEST_F(Overwriting, APathThroughAFolderThatIsYetToBeMadeObeysTheRule) {
  for (const auto& [command, name] : kWriters) {
    folder_.write(name, "# Mine.\n");
    expect_kept(fmt::format("rm -rf new && {}new/../{}", command, name), name);
    log_of(fmt::format("ln -s {0} link.{0} && ln -s new/../{0} round.{0}", name));
    expect_kept(fmt::format("rm -rf new && {}new/../link.{}", command, name), name);
    expect_kept(fmt::format("rm -rf new && {}round.{}", command, name), name, "it links into new/.., which is missing");
    log_of(fmt::format("ln -sf ../{} in/a.gltf.boundsmith.toml", name));
    expect_kept(fmt::format("rm -rf new && {}new/../{}", command, name), name, "it is an input");
  }
  log_of("test -z \"$(find . -name '*.boundsmith-tmp')\"");
}

TEST_F(Overwriting, EachOutputReplacesAnEmptyFileAndItsOwnKindOnly) {
  for (const auto& [command, name] : kWriters) {
    folder_.write(name, "");
    log_of(fmt::format("{0}{1} && test -s {1} && {0}{1}", command, name));
  }
  for (const auto& [command, name] : kWriters) {
    for (const auto& other : kWriters) {
      if (other.second == name) continue;
      folder_.write("copy." + name, folder_.read(other.second));
      expect_kept(fmt::format("{}copy.{}", command, name), "copy." + name);
    }
  }
  log_of("for i in 1 2; do rm -f x; boundsmith cook in/a.gltf -o x --depfile x.d --report r.html || exit 1; done");
}

TEST_F(Overwriting, ALinkStaysALinkEvenIfItsFileIsGone) {
  for (const auto& [command, name] : kWriters) {
    log_of(fmt::format("mkdir -p links && ln -s ../{0} links/{0}", name));
    log_of(fmt::format("{0}links/{1} && {0}links/{1} && test -L links/{1} && test -s {1}", command, name));
    EXPECT_TRUE(
        mentions(failure_of(fmt::format("ln -s loop.{1} loop.{1} && {0}loop.{1}", command, name)), "in a loop"));
  }
}

TEST_F(Overwriting, TextIsNoBoundsFileAndALogIsNoReport) {
  folder_.write("notes.md", "### BNDS notes\n");
  expect_kept("boundsmith cook in/a.gltf -o notes.md", "notes.md");
  const std::string cook = "boundsmith cook in/a.gltf -o a.bounds --report /dev/stdout >>history";
  log_of(cook + " && echo Mine. >>history");
  expect_kept(cook, "history", "it is this run's log");
}

TEST_F(Overwriting, AnOutputKeepsItsPermissions) {
  const std::string cook = "boundsmith cook in/a.gltf -o a.bounds --force";
  EXPECT_EQ(shell(cook + " && chmod 440 a.bounds && " + cook + " && stat -c %a a.bounds").output, "440\n");
}

TEST_F(Overwriting, CacheEntriesObeyTheRuleToo) {
  const std::string cook = "boundsmith cook in/a.gltf --cache cache -o ";
  folder_.write("mine", "mine");
  log_of(cook + "1.bounds && ln -sf \"$PWD/mine\" cache/*/*.bounds");
  EXPECT_TRUE(mentions(log_of(cook + "2.bounds"), "is not replaced"));
  EXPECT_EQ(folder_.read("mine"), "mine");
  expect_kept("rm -r cache && " + cook + "3.bounds && " + cook + "mine", "mine");  // On a hit.
}

TEST_F(Overwriting, Version1OutputsAreItsOwn) {
  log_of("cp '" BOUNDSMITH_SOURCE_DIR "'/tests/compatibility/v1* .");
  folder_.write("v1.d", "gone.bounds: \\\n  v1.gltf \\\n  v1.toml\n");
  const std::string unmarked = to_glb(samples::pufferfish());
  const std::string emitted = saved_again(
      unmarked, [](OrderedJson& document) { document["asset"]["extras"]["input_hash"] = std::string(32, 'a'); });
  folder_.write("v1.glb", emitted);
  folder_.write("v1_preview.glb",
                saved_again(unmarked, [](OrderedJson& document) { document["materials"][0]["name"] = "meshlets"; }));
  const std::string cook = "boundsmith cook v1.gltf -o v1.bounds --emit-gltf v1.glb";
  log_of(cook + " --report v1_report.json --depfile v1.d && boundsmith preview v1.gltf -o v1_preview.glb");
  folder_.write("v1.glb", saved_again(emitted, [](OrderedJson& document) { document["images"][0]["uri"] = "a.png"; }));
  expect_kept(cook, "v1.glb");
}

TEST_F(Overwriting, ModelThatAnArtistSavedAgainIsTheirs) {
  const std::string cook = "boundsmith cook in/a.gltf -o a.bounds --emit-gltf a.glb";
  log_of(cook);
  const std::string emitted = folder_.read("a.glb");
  folder_.write("a.glb",
                saved_again(emitted, [](OrderedJson& document) { document["nodes"][0]["name"] = "Longer name"; }));
  expect_kept(cook, "a.glb");
  // Of the very same size.
  folder_.write("a.glb",
                saved_again(emitted, [](OrderedJson& document) { document["asset"]["generator"] = "A modeller"; }));
  expect_kept(cook, "a.glb");
}

TEST_F(Overwriting, DamagedEmittedModelIsStaleAndIsRepaired) {
  const std::string cook = "boundsmith cook in/a.gltf -o a.bounds --emit-gltf a.glb";
  log_of(cook);
  const std::string whole = folder_.read("a.glb");
  std::vector<std::string> damaged = {whole.substr(0, whole.size() - 1), whole.substr(0, 130), whole + "more"};
  for (const size_t offset : {size_t{1}, size_t{9}, whole.size() / 2, whole.size() - 1})
    damaged.emplace_back(whole)[offset] = static_cast<char>(~whole[offset]);
  for (const std::string& bytes : damaged) {
    folder_.write("a.glb", bytes);
    failure_of(cook + " --check");
    log_of(cook);
    EXPECT_TRUE(folder_.read("a.glb") == whole);
  }
}

// Each of these files is empty or is an output of ours, so only its being an input protects it.
TEST_F(Overwriting, InputsOfOtherJobsAndOfStaleOrFailedOnesAreKept) {
  const char* input = "it is an input";
  log_of("boundsmith cook in/a.gltf -o made/ --emit-gltf made");
  const std::string emit = "boundsmith cook in/a.gltf -o out --emit-gltf made --force ";
  expect_kept(emit + "made/a.gltf.glb", "made/a.gltf.glb", input);
  folder_.write("in/worm.dae.boundsmith.toml", "animations = '../made/a.gltf.glb'\ntypo = 1");
  expect_kept(emit + "in/worm.dae", "made/a.gltf.glb", input);

  folder_.write("in/c.gltf", GltfFile().text("c%20d.bin"));
  folder_.write("in/e.obj", "mtllib paint.mtl\nf 1 2 3\n");
  for (const std::string name : {"in/c d.bin", "in/paint.mtl", "in/boundsmith.toml", "in/a.gltf.boundsmith.toml"}) {
    folder_.write(name, "");
    expect_kept("boundsmith cook in -o out --check --report '" + name + "'", name, input);
    expect_kept("boundsmith cook in -o out --depfile '" + name + "'", name, input);
  }
  expect_kept("boundsmith cook in/sub/b.gltf -o b.bounds --check --report in/sub/b.bin", "in/sub/b.bin", input);
}

TEST(GlbMark, LeavesTheRestOfAnyDocumentAlone) {
  const OrderedJson source = OrderedJson::parse(
      R"({"extras":{"boundsmith_output":{"kind":"preview"}},
          "asset":{"copyright":"An artist","generator":"A modeller","extras":{"title":"Hero"},"version":"2.0"}})");
  const auto json_in = [](const std::string& glb) { return OrderedJson::parse(glb.substr(20)); };
  const std::string file =
      to_marked_glb({json_in(to_marked_glb({source}, {GlbKind::kPreview}))}, {GlbKind::kModel, "abc"});
  EXPECT_EQ(own_glb_kind(file), GlbKind::kModel);
  EXPECT_EQ(intact_model_mark(file).value_or(GlbMark()).input_hash, "abc");
  OrderedJson document = json_in(file);
  document["asset"]["extras"].erase("boundsmith_output");
  EXPECT_EQ(nlohmann::json(document), nlohmann::json(source));
  for (size_t i = 0; i < file.size(); ++i) {
    std::string flipped = file;
    flipped[i] ^= 1;
    EXPECT_FALSE(intact_model_mark(flipped) || intact_model_mark(file.substr(0, i))) << i;
    EXPECT_NE(own_glb_kind(file.substr(0, i)), GlbKind::kPreview) << i;
  }
}

}  // namespace
}  // namespace cooker
