#include "cli/cli.hpp"

namespace cooker {
namespace {

TEST_F(Cli, CooksInspectsDumpsVerifiesAndPreviews) {
  EXPECT_EQ(shell("boundsmith cook in/a.gltf -o a.bounds").output, "") << "logs go to standard error";
  EXPECT_TRUE(mentions(shell("boundsmith inspect a.bounds").output, "Move"));
  EXPECT_NEAR(dump("a.bounds")["instances"][0]["clip_boxes"][0]["max"][0].get<double>(), 5, 1e-5);
  EXPECT_TRUE(shell("boundsmith verify in/a.gltf a.bounds").output.starts_with("0 escapes"));
  log_of("boundsmith preview in/a.gltf -o preview.glb && boundsmith cook preview.glb -o preview.bounds");
}

TEST_F(Cli, SamplesCookWithoutAWarningAndTheExampleLoadsThem) {
  EXPECT_TRUE(mentions(log_of("boundsmith cook '" BOUNDSMITH_SOURCE_DIR "/sample_assets' -o out --warnings-as-errors"),
                       "4 cooked"));
  const std::string printed = shell("cull_and_sort out/greenhouse.glb.bounds").output;
  EXPECT_TRUE(mentions(printed, "culled Pane"));
  EXPECT_TRUE(mentions(printed, "draw Pane"));
}

TEST_F(Cli, VerifyFailsOnAnEscapeOrOnAnotherModel) {
  log_of("boundsmith cook in/a.gltf -o a.bounds");
  nlohmann::json moved = nlohmann::json::parse(folder_.read("in/a.gltf"));
  moved["nodes"][0]["scale"] = {2, 2, 2};
  folder_.write("moved.gltf", moved.dump());
  const Finished finished = shell("boundsmith verify moved.gltf a.bounds");
  EXPECT_EQ(finished.exit_code, 1);
  EXPECT_TRUE(mentions(finished.output, "outside the clip box"));
  EXPECT_TRUE(mentions(failure_of("boundsmith verify in/worm.dae a.bounds"), "does not match"));
}

TEST_F(Cli, WrongUsageExitsWithTwo) {
  for (const std::string arguments :
       {"", "bake", "cook in", "cook in -o out --nonsense", "cook in -o out --tolerance -1",
        "cook in -o out --shard 3/2", "cook in -o out --shard 1/99999999999", "cook in -o out --shard 1",
        "cook in -o out --threads 0", "cook in/a.gltf -o in/sub/b.gltf", "cook in -o out --force --check",
        "cook in -o out --report r --depfile r", "cook in -o out.bounds", "preview in/a.gltf -o a.bounds",
        "cook in/worm.dae -o w.bounds --emit-gltf w.gltf", "dump"}) {
    EXPECT_NE(failure_of("boundsmith " + arguments, 2), "");
  }
  EXPECT_FALSE(folder_.has("out"));
  EXPECT_TRUE(mentions(shell("boundsmith cook --help").output, "Examples:"));
  EXPECT_TRUE(shell("boundsmith --version").output.starts_with("boundsmith 1."));
}

TEST_F(Cli, BadInputGetsOneLineAndLeavesTheOldOutput) {
  log_of("boundsmith cook in/a.gltf -o a.bounds");
  const std::string before = folder_.read("a.bounds");
  folder_.write("empty.glb", "");
  folder_.write("cut.gltf", folder_.read("in/a.gltf").substr(0, 100));
  folder_.write("cut.bounds", before.substr(0, 100));
  for (const std::string name : {"missing.glb", "empty.glb", "cut.gltf"}) {
    const std::string message = failure_of("boundsmith cook " + name + " -o a.bounds");
    EXPECT_TRUE(message.starts_with("error: " + name + ": ")) << message;
    EXPECT_EQ(std::count(message.begin(), message.end(), '\n'), 1);
  }
  EXPECT_EQ(folder_.read("a.bounds"), before);
  EXPECT_EQ(failure_of("boundsmith inspect cut.bounds"), "error: cut.bounds: the file is truncated or damaged\n");
  log_of("sed -i s/Body/Bodi/ a.bounds");
  for (const std::string command : {"dump", "verify in/a.gltf", "verify in/worm.dae"})
    EXPECT_TRUE(mentions(failure_of("boundsmith " + command + " a.bounds"), "does not match its checksum"));
}

TEST_F(Cli, NeverWritesOverAnInput) {
  const std::string buffer = folder_.read("in/sub/b.bin");
  log_of("cp in/a.gltf a.glb");
  for (const std::string line :
       {"cook in/sub/b.gltf -o in/sub/b.bin", "cook in/sub/b.gltf -o b.bounds --report in/sub/b.bin",
        "cook a.glb -o a.bounds --emit-gltf a.glb", "preview a.glb -o a.glb"}) {
    EXPECT_TRUE(mentions(failure_of("boundsmith " + line), "it is an input"));
  }
  EXPECT_EQ(folder_.read("in/sub/b.bin"), buffer);
}

TEST_F(Cli, ClipsComeFromOtherFilesAndCanBeChosen) {
  folder_.write("in/clips.gltf", clips_only_);
  EXPECT_TRUE(mentions(failure_of("boundsmith cook in/clips.gltf -o a.bounds"), "--animations"));
  log_of("boundsmith cook in/a.gltf -o a.bounds --animations in/clips.gltf");
  EXPECT_EQ(dump("a.bounds")["clips"][1]["name"], "Extra");
  EXPECT_TRUE(mentions(failure_of("boundsmith verify in/a.gltf a.bounds"), "--animations"));

  folder_.write("in/a.gltf.boundsmith.toml", "animations = 'clips.gltf'\nclips = 'Ex*'");
  EXPECT_TRUE(mentions(log_of("boundsmith cook in -o out"), "3 cooked, 0 up to date, 1 skipped, 0 failed"));
  EXPECT_EQ(dump("out/a.gltf.bounds")["clips"].size(), 1U);
  log_of("boundsmith verify in/a.gltf out/a.gltf.bounds");
  EXPECT_TRUE(mentions(shell("boundsmith cook in/a.gltf --print-settings").output,
                       "clips = [\"Ex*\"]  # in/a.gltf.boundsmith.toml:2"));
}

TEST_F(Cli, MeshletsTooLargeForAMeshShaderAreAWarning) {
  const std::string cook =
      "boundsmith cook '" BOUNDSMITH_SOURCE_DIR
      "/sample_assets/pufferfish.glb' -o p.bounds --clustering stock --max-vertices 255 --max-triangles ";
  EXPECT_TRUE(mentions(log_of(cook + "260"), "more than 256 triangles"));
  EXPECT_FALSE(mentions(log_of(cook + "256"), "more than 256 triangles"));
}

TEST_F(Cli, EmittedGltfIsWhatTheBoundsReferTo) {
  log_of("boundsmith cook in/worm.dae -o worm.bounds --emit-gltf worm.glb && boundsmith verify worm.glb worm.bounds");
  log_of("rm worm.glb && boundsmith cook in/worm.dae -o worm.bounds --emit-gltf worm.glb");
  EXPECT_TRUE(folder_.has("worm.glb"));
  log_of("boundsmith cook in -o both --emit-gltf both && boundsmith cook in/worm.dae -o one/ --emit-gltf other");
  EXPECT_TRUE(folder_.has("both/worm.dae.glb") && folder_.has("both/worm.dae.bounds") &&
              folder_.has("other/worm.dae.glb"));
  EXPECT_TRUE(mentions(failure_of("boundsmith cook in -o out --emit-gltf in"), "a folder of its own"));
}

TEST_F(Cli, WarningsAsErrorsFailsFreshAndUpToDateAssetsAlike) {
  const std::string cook = "boundsmith cook in/a.gltf -o a.bounds --clips Move Typo";
  failure_of(cook + " --warnings-as-errors");
  EXPECT_FALSE(folder_.has("a.bounds"));
  EXPECT_EQ(log_of(cook + " --quiet"), "");
  EXPECT_TRUE(mentions(failure_of(cook + " --warnings-as-errors"), "no clip is named \"Typo\""));
}

TEST_F(Cli, EasyMistakesAreNamed) {
  EXPECT_TRUE(mentions(log_of("boundsmith cook in/a.gltf -o a.bounds --clips move"), "hold at rest only"));
  log_of("boundsmith cook in/a.gltf -o a.bounds --animations in/sub/b.gltf");
  EXPECT_EQ(dump("a.bounds")["clips"][1]["alias"], "b");  // Both clips are named Move, and the file tells them apart.
  GltfFile other;
  other.animate(0, "translation", {0, 1}, other.accessor<float>("VEC3", {0, 0, 0, 0, 1, 0}));
  folder_.write("Move.gltf", other.text());
  EXPECT_TRUE(mentions(log_of("boundsmith cook in/sub/b.gltf -o b.bounds --animations Move.gltf"), "an earlier clip"));
  EXPECT_TRUE(mentions(failure_of("boundsmith cook --clips Move in/a.gltf -o a.bounds", 2), "before any flag"));
  EXPECT_TRUE(mentions(failure_of("boundsmith cook gone.glb --print-settings"), "no such file"));
  EXPECT_TRUE(mentions(failure_of("touch in/a.boundsmith.toml && boundsmith cook in -o out"),
                       "name it a.gltf.boundsmith.toml"));
}

TEST_F(Cli, SettingsFilesAreFoundWhateverTheirCase) {
  folder_.write("in/Boundsmith.TOML", "max-vertices = 33");
  folder_.write("in/A.GLTF.BoundSmith.toml", "max-triangles = 44");
  const std::string print = "boundsmith cook in/a.gltf --print-settings";
  EXPECT_TRUE(mentions(shell(print).output, "max-vertices = 33"));
  EXPECT_TRUE(mentions(shell(print).output, "max-triangles = 44"));
  EXPECT_TRUE(mentions(failure_of("touch in/a.gltf.boundsmith.toml && " + print), "differs only in case"));
  const std::string with_namesake = shell("touch in/A.GLTF && " + print).output;
  EXPECT_TRUE(mentions(with_namesake, "max-vertices = 33"));
  EXPECT_FALSE(mentions(with_namesake, "= 44")) << "that sidecar is another model's";
  EXPECT_TRUE(mentions(failure_of("touch in/WORM.boundsmith.toml && boundsmith cook in/worm.dae -o w.bounds"),
                       "name it worm.dae.boundsmith.toml"));
}

TEST_F(Cli, CostlyDoubleSidedFlagGetsANoteAndNoWarning) {
  GltfFile file;
  file.json["materials"][0]["doubleSided"] = true;
  file.primitive()["material"] = 0;
  folder_.write("leaf.gltf", file.text());
  const std::string log = log_of("boundsmith cook leaf.gltf -o leaf.bounds --warnings-as-errors");
  EXPECT_TRUE(mentions(log, "note: leaf.gltf: double-sided"));
  EXPECT_TRUE(mentions(log, "--single-sided"));
  EXPECT_FALSE(mentions(log_of("boundsmith cook in/a.gltf -o a.bounds"), "note"));
}

TEST_F(Cli, DepfileListsEveryInputEscaped) {
  log_of("mv in/sub 'in/a #$' && touch 'in/a #$/b.gltf.boundsmith.toml'");
  log_of("boundsmith cook 'in/a #$/b.gltf' -o 'b 1.bounds' --depfile b.d");
  EXPECT_EQ(folder_.read("b.d"),
            R"(b\ 1.bounds: \
  in/a\ \#$$/b.gltf \
  in/a\ \#$$/b.bin \
  in/a\ \#$$/b.gltf.boundsmith.toml
in/a\ \#$$/b.gltf:
in/a\ \#$$/b.bin:
in/a\ \#$$/b.gltf.boundsmith.toml:
)");
}

TEST_F(Cli, ReportHasEachAssetsStatusCountsAndTimes) {
  folder_.write("in/broken.glb", "glTF");
  failure_of("boundsmith cook in -o out --report r.json --report r.html");
  const nlohmann::json assets = nlohmann::json::parse(folder_.read("r.json"))["assets"];
  EXPECT_EQ(assets[0]["status"], "cooked");
  EXPECT_EQ(assets[0]["counts"]["triangles"], 1);
  EXPECT_EQ(assets[0]["classes"]["both_tests"], 1);
  EXPECT_TRUE(assets[0]["seconds"]["bounds"].is_number());
  EXPECT_EQ(assets[1]["status"], "failed");
  EXPECT_TRUE(mentions(folder_.read("r.html"), "broken.glb"));
}

}  // namespace
}  // namespace cooker
