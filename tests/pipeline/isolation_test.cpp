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
