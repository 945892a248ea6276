// Shell scripts stand in for an Assimp that crashes or hangs.
#include "generator/samples.hpp"
#include "import/import.hpp"
#include "output/glb.hpp"
#include "pipeline/batch.hpp"
#include "pipeline/scene_codec.hpp"
#include "support/expect.hpp"
#include "support/gltf_file.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

std::string failure_with_worker(const std::string& script, double timeout_seconds = Isolation().timeout_seconds) {
  const ScratchFolder folder;
  folder.write("in/bad.dae", samples::worm_collada());
  folder.write("in/good.gltf", GltfFile().text());
  std::filesystem::permissions(folder.write("worker", "#!/bin/sh\n" + script), std::filesystem::perms::owner_all);
  const std::vector<Job> jobs = plan_jobs({{folder / "in"}, folder / "out"});
  const RunOptions options = {.isolation = {folder / "worker", timeout_seconds}};
  Outputs outputs = outputs_for(jobs, options);
  const std::vector<Outcome> outcomes = run_jobs(jobs, options, outputs);
  EXPECT_EQ(outcomes.at(0).report.status, Status::kFailed);
  EXPECT_TRUE(mentions(outcomes[0].report.message, "bad.dae: "));
  EXPECT_TRUE(folder.has("out/good.gltf.bounds"));
  return outcomes[0].report.message;
}

TEST(Isolation, CrashFailsOneAsset) { EXPECT_TRUE(mentions(failure_with_worker("kill -SEGV $$"), "crashed")); }

TEST(Isolation, HangIsCutShort) {
  EXPECT_TRUE(mentions(failure_with_worker("exec sleep 1000", 0.1), "--import-timeout"));
}

TEST(Isolation, KillFromOutsideIsNotBlamedOnTheFile) {
  EXPECT_TRUE(mentions(failure_with_worker("kill -KILL $$"), "ran out of memory"));
}

TEST(Isolation, FileWithoutAMeshIsImportedOnlyWhenItChanges) {
  const ScratchFolder folder;
  // The extension sends it to the child, which then knows it for glTF by its bytes.
  folder.write("in/clips.dae", to_glb({.nodes = {Node()}}));
  const std::vector<Job> jobs = plan_jobs({{folder / "in"}, folder / "out"});
  const auto status_with = [&](const std::string& worker) {
    const RunOptions options = {.isolation = {worker}};
    Outputs outputs = outputs_for(jobs, options);
    return run_jobs(jobs, options, outputs).at(0).report.status;
  };
  EXPECT_EQ(status_with(BOUNDSMITH_EXECUTABLE), Status::kSkipped);
  EXPECT_EQ(status_with("false"), Status::kSkipped);
  folder.write("in/clips.dae", to_glb(samples::pufferfish()));
  EXPECT_EQ(status_with("false"), Status::kFailed);
  EXPECT_EQ(status_with(BOUNDSMITH_EXECUTABLE), Status::kCooked);
  EXPECT_FALSE(folder.has("out/.clips.dae.bounds.skipped"));
}

// A model's hash is taken before it is read. One that is moved into place keeps its own time, however old.
TEST(Isolation, ModelThatIsReplacedByAnOlderFileWhileItIsReadIsNotCooked) {
  const ScratchFolder folder;
  const std::filesystem::path model = folder.write("in/model.glb", to_glb(samples::pufferfish()));
  const std::filesystem::path older = folder.write("older.glb", to_glb(samples::greenhouse()));
  std::filesystem::last_write_time(older, std::filesystem::last_write_time(model) - std::chrono::hours(1));
  const std::vector<Job> jobs = plan_jobs({{folder / "in"}, folder / "out"});
  const RunOptions options;
  Outputs outputs = outputs_for(jobs, options);
  const Outcome outcome = run_job(jobs.at(0), options, outputs, [&](std::string_view stage, double /*share*/) {
    if (stage == "reading") std::filesystem::rename(older, model);
  });
  EXPECT_TRUE(mentions(outcome.report.message, "model.glb: it changed while it was being read"));
  EXPECT_FALSE(folder.has("out/model.glb.bounds"));
}

// The worker, which imports the clips, does the replacing: after the buffer was read and before it is hashed.
TEST(Isolation, BufferThatIsReplacedByAnOlderFileWhileItIsReadIsNotCooked) {
  const ScratchFolder folder;
  GltfFile file;
  file.json["nodes"][0]["name"] = "Root";
  file.animate(0, "translation", {0, 1}, file.accessor<float>("VEC3", {0, 0, 0, 4, 0, 0}));
  const std::string model = folder.write("model.gltf", file.text("model.bin"));
  const std::filesystem::path buffer = folder.write("model.bin", file.buffer);
  const std::filesystem::path older =
      folder.write("older.bin", GltfFile::bytes_of<float>({-1}) + file.buffer.substr(4));
  std::filesystem::last_write_time(older, std::filesystem::last_write_time(buffer) - std::chrono::hours(1));
  folder.write("clips.dae", to_glb(import_file(model).scene));
  folder.write("model.gltf.boundsmith.toml", "animations = ['clips.dae']");
  const std::string script =
      fmt::format("#!/bin/sh\nmv '{}' '{}'\nexec '{}' \"$@\"", older.string(), buffer.string(), BOUNDSMITH_EXECUTABLE);
  std::filesystem::permissions(folder.write("worker", script), std::filesystem::perms::owner_all);
  const std::vector<Job> jobs = plan_jobs({{model}, folder / "model.bounds"});
  const RunOptions options = {.isolation = {folder / "worker"}};
  Outputs outputs = outputs_for(jobs, options);
  EXPECT_TRUE(mentions(run_job(jobs.at(0), options, outputs).report.message, "model.bin: it changed while"));
}

TEST(Isolation, ChildGivesWhatTheParentWouldHaveRead) {
  const ScratchFolder folder;
  const std::string path = folder.write("worm.dae", samples::worm_collada());
  EXPECT_TRUE(to_glb(import_isolated(path, {BOUNDSMITH_EXECUTABLE}).scene) == to_glb(import_file(path).scene));
  for (const Scene& scene : {samples::pufferfish(), samples::greenhouse()}) {
    const std::string bytes = encode({scene});
    EXPECT_TRUE(to_glb(decode(bytes).scene) == to_glb(scene));
    EXPECT_THROW(decode(bytes.substr(0, bytes.size() / 2)), AssetError);
  }
}

}  // namespace
}  // namespace cooker
