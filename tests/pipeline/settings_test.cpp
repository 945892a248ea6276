#include "pipeline/glob.hpp"
#include "pipeline/load.hpp"
#include "pipeline/settings_files.hpp"
#include "support/expect.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

Settings settings_of(const std::string& asset, std::span<const Assignment> flags = {}) {
  ProjectFinder projects(std::nullopt);
  return settings_for(asset, projects.find(asset).get(), flags, *projects.names_beside(asset));
}

TEST(Settings, FlagsBeatSidecarBeatsRulesBeatProject) {
  const ScratchFolder folder;
  folder.write(
      "boundsmith.toml",
      "tolerance = 0.1\nmax-vertices = 10\nmax-triangles = 10\nangle-margin = 10\nclass-cone = 10\n"
      "[[rule]]\nmatch = 'heroes/**'\nmax-vertices = 20\nmax-triangles = 20\nangle-margin = 20\nclass-cone = 20\n"
      "[[rule]]\nmatch = ['*.fbx', '*.glb']\nclass-cone = 25\n"
      "[[rule]]\nmatch = 'props/**'\ntolerance = 0.9\n");
  folder.write("heroes/a.glb.boundsmith.toml", "max-triangles = 30\nangle-margin = 30\n");
  const Assignment flag = {"angle-margin", {"40"}, "command line"};
  const Settings settings = settings_of(folder / "heroes/a.glb", {&flag, 1});
  EXPECT_EQ(settings.cook.tolerance, 0.1);
  EXPECT_EQ(settings.cook.meshlets.max_vertices, 20U);
  EXPECT_EQ(settings.cook.class_cone_degrees, 25);
  EXPECT_EQ(settings.cook.meshlets.max_triangles, 30U);
  EXPECT_EQ(settings.cook.angle_margin_degrees, 40);
  EXPECT_TRUE(mentions(to_toml(settings), "max-vertices = 20  # " + folder / "boundsmith.toml:8"));
}

TEST(Settings, PrintedSettingsReadBackTheSame) {
  const ScratchFolder folder;
  folder.write("a.glb.boundsmith.toml",
               "clips = ['A \"b\"', 'é*']\nintervals = 0.25\nmorph-range = [-1, 2]\nmethod = 'paper'\nmax-depth = 2\n"
               "root-motion = ['Hips', 'turn']\nloops = '*'\npadding = 0.5\nsingle-sided = 'Skin'\n"
               "[blends]\nmove = ['idle', 'run']\n'a.b' = 'x'\n[turned-joints]\nHead = 60\n");
  const Settings first = settings_of(folder / "a.glb");
  folder.write("b.glb.boundsmith.toml", to_toml(first));
  EXPECT_EQ(canonical_text(settings_of(folder / "b.glb")), canonical_text(first));
  EXPECT_NE(canonical_text(first), canonical_text({}));
}

TEST(Settings, TablesKeepTheirOrderAndMergeByName) {
  const ScratchFolder folder;
  folder.write("boundsmith.toml",
               "[blends]\nmove = ['a']\nair = ['b']\n[[rule]]\nmatch = '*.glb'\nblends.fight = 'c'\n");
  const Assignment flag = {"blends", {"move", "d", "e"}, "command line"};
  EXPECT_TRUE(mentions(canonical_text(settings_of(folder / "a.glb", {&flag, 1})),
                       R"(blends = {"move" = ["d", "e"], "air" = ["b"], "fight" = ["c"]})"));
}

TEST(Settings, MistakesAreRefusedWithTheirLine) {
  const std::pair<const char*, const char*> cases[] = {
      {"\ntolerence = 0.1", ":2: unknown key \"tolerence\""},
      {"max_vertices = 32", ":1: unknown key \"max_vertices\"; write max-vertices"},
      {"[[rule]]\nmatch = 'never'\nmax-vertices = 300",
       ":3: max-vertices: \"300\" is not a whole number from 3 to 255"},
      {"method = 'fast'", ":1: method: \"fast\" is neither chord nor paper"},
      {"intervals = 'key'", ":1: intervals: \"key\" is not a number from 0.001 to 1000000, nor none or keys"},
      {"max-depth = 'none'", ":1: max-depth: \"none\" is not a whole number from 0 to 24, nor auto"},
      {"morph-range = 1", ":1: morph-range: it takes two values"},
      {"blends = ['idle']", ":1: blends: it is a table; write [blends]"},
      {"blend = ['idle']", ":1: unknown key \"blend\"; write blends"},
      {"[blends]\nmove = []", ":2: blends: it takes the set's name, and then at least one clip"},
      {"[turned-joints]\nHead = 200", ":2: turned-joints: \"200\" is not a number from 0 to 180"},
      {"root-motion = ['Hips', 'Root']", ":1: root-motion: \"Root\" is not height, turn or all"},
      {"[[rule]]\nskip = true", ":1: a rule needs match"},
      {"[cook]\ntolerance = 0.1", ":1: unknown key \"cook\""},
      {"animations = \"clips\\run.fbx\"", "'single quotes'"},
      {"\n\ntolerance = ", ":3: "}};
  for (const auto& [text, message] : cases) {
    const ScratchFolder folder;
    folder.write("boundsmith.toml", text);
    EXPECT_TRUE(mentions(error_of([&] { settings_of(folder / "a.glb"); }), message));
  }
}

TEST(Settings, FilesSavedOnWindowsWork) {
  const std::string text = "[[rule]]\r\nmatch = 'Heroes\\*.GLB'\r\nanimations = ['clips\\run.fbx']\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : text) utf16 += {c, '\0'};
  for (const std::string& saved : {"\xEF\xBB\xBF" + text, utf16}) {
    const ScratchFolder folder;
    folder.write("boundsmith.toml", saved);
    EXPECT_EQ(settings_of(folder / "heroes/a.glb").animations.at(0), folder / "clips/run.fbx");
  }
}

TEST(ClipChoice, GoesByNameOrAlias) {
  const auto chosen = [](const Settings& settings) {
    Imported loaded;
    loaded.scene.clips = {{.name = "Take 001", .alias = "run"}, {.name = "idle"}};
    restrict_to_settings(settings, loaded);
    EXPECT_TRUE(loaded.warnings.empty());
    EXPECT_EQ(loaded.scene.clips.size(), 1U);
    return loaded.scene.clips.at(0).name;
  };
  EXPECT_EQ(chosen({.clips = {"r*"}}), "Take 001");
  EXPECT_EQ(chosen({.clips = {"Take*"}}), "Take 001");
  EXPECT_EQ(chosen({.exclude_clips = {"run"}}), "idle");
}

TEST(Glob, FollowsGitignore) {
  for (const char* pattern : {"*.glb", "a/**", "a", "b/", "**/hero.*", "a/*/h?ro.glb", "a/**/b/hero.glb", "/a"})
    EXPECT_TRUE(matches_path(pattern, "a/b/hero.glb")) << pattern;
  for (const char* pattern : {"*.gl", "a/*.glb", "b/hero.glb", "/b", "ero.glb"})
    EXPECT_FALSE(matches_path(pattern, "a/b/hero.glb")) << pattern;
}

}  // namespace
}  // namespace cooker
