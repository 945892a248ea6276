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

std::string failure_with_worker(const std::string& script) {
  const ScratchFolder folder;
  folder.write("in/bad.dae", samples::worm_collada());
  folder.write("in/good.gltf", GltfFile().text());
  std::filesystem::permissions(folder.write("worker", "#!/bin/sh\n" + script), std::filesystem::perms::owner_all);
  const std::vector<Outcome> outcomes = run_jobs(plan_jobs({{folder / "in"}, folder / "out"}),
                                                 {.isolation = {folder / "worker", 1}}, [](const AssetReport&) {});
  EXPECT_EQ(outcomes.at(0).report.status, Status::kFailed);
  EXPECT_TRUE(mentions(outcomes[0].report.message, "bad.dae: "));
  EXPECT_TRUE(folder.has("out/good.gltf.bounds"));
  return outcomes[0].report.message;
}

TEST(Isolation, CrashFailsOneAsset) { EXPECT_TRUE(mentions(failure_with_worker("kill -SEGV $$"), "crashed")); }

TEST(Isolation, HangIsCutShort) { EXPECT_TRUE(mentions(failure_with_worker("exec sleep 1000"), "--import-timeout")); }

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
