// Folders, incremental cooks, the cache, and what is left after a run goes wrong.
#include <unistd.h>

#include <fmt/format.h>

#include "cli/cli.hpp"
#include "output/glb.hpp"

namespace cooker {
namespace {

using Folders = Cli;
constexpr const char* kAllOutputs = "./a.gltf.bounds ./sub/b.gltf.bounds ./worm.dae.bounds\n";

TEST_F(Folders, AreMirroredPastBadAssetsAndLinkLoops) {
  folder_.write("in/broken.fbx", "Kaydara FBX Binary  ");
  folder_.write("in/notes.txt", "not a model");
  EXPECT_TRUE(mentions(failure_of("ln -s .. in/sub/loop && boundsmith cook in -o out"),
                       "3 cooked, 0 up to date, 0 skipped, 1 failed"));
  EXPECT_EQ(files_in("out"), kAllOutputs);
}

TEST_F(Folders, GlobsAndSkipChooseWhatIsCooked) {
  log_of("boundsmith cook in -o out --include '*.gltf' --exclude sub");
  EXPECT_EQ(files_in("out"), "./a.gltf.bounds\n");
  folder_.write("in/boundsmith.toml", "[[rule]]\nmatch = '*.dae'\nskip = true");
  EXPECT_TRUE(mentions(log_of("boundsmith cook in -o out"), "1 cooked, 1 up to date, 1 skipped"));
}

TEST_F(Folders, CollidingOutputsAreRefused) {
  EXPECT_TRUE(
      mentions(failure_of("mkdir more && cp in/a.gltf more/A.gltf && boundsmith cook in more -o out"), "collides"));
  EXPECT_EQ(files_in("out"), "./sub/b.gltf.bounds ./worm.dae.bounds\n");
}

TEST_F(Folders, ShardsSplitStablyAndLeaveNothingOut) {
  log_of("for i in $(seq 20); do cp in/a.gltf in/$i.gltf; done; boundsmith cook in -o first --shard 1/3");
  EXPECT_TRUE(mentions(log_of("cp -r in moved && rm moved/worm.dae && boundsmith cook moved -o first --shard 1/3"),
                       "0 cooked"));
  for (const std::string shard : {"1", "2", "3"})
    EXPECT_TRUE(mentions(log_of("boundsmith cook in -o out --shard " + shard + "/3"), " 0 up to date"));
  EXPECT_TRUE(mentions(log_of("boundsmith cook in -o out"), "0 cooked, 23 up to date"));
}

TEST_F(Folders, BytesDoNotDependOnWhereOrHowTheyWereCooked) {
  log_of(
      "boundsmith cook in -o out --threads 1 && cp -r in elsewhere && cd elsewhere/sub && "
      "boundsmith cook \"$PWD/..\" -o ../../again --threads 5 && diff -r ../../out ../../again");
  EXPECT_EQ(folder_.read("again/sub/b.gltf.bounds").find("elsewhere"), std::string::npos);
}

TEST_F(Folders, OnlyChangedContentIsCookedAgain) {
  const std::string cook = "boundsmith cook in -o out", times = "stat -c '%i %y' out/*.bounds out/sub/*";
  EXPECT_TRUE(mentions(failure_of(cook + " --check"), "3 stale"));
  EXPECT_FALSE(folder_.has("out"));
  const std::string before = shell(cook + " && " + times).output;
  EXPECT_EQ(shell("touch in/* in/sub/* && " + cook + " && " + cook + " --check && " + times).output, before);
  edit_buffer();
  EXPECT_TRUE(mentions(failure_of(cook + " --check"), "1 stale"));
  EXPECT_TRUE(mentions(log_of(cook), "1 cooked, 2 up to date"));
  EXPECT_TRUE(mentions(log_of("printf x | dd of=out/a.gltf.bounds bs=1 seek=500 conv=notrunc && " + cook),
                       "1 cooked, 2 up to date"));
  EXPECT_TRUE(mentions(log_of(cook + " --force"), "3 cooked"));
  EXPECT_TRUE(mentions(log_of(cook + " --tolerance 0.02"), "3 cooked"));
}

TEST_F(Folders, ChangedAnimationFileMakesItsModelStale) {
  const std::string cook = "boundsmith cook in/a.gltf -o a.bounds --animations clips.gltf";
  folder_.write("clips.gltf", clips_only_);
  log_of(cook + " && " + cook + " --check");
  failure_of("sed -i s/Extra/Other/ clips.gltf && " + cook + " --check");
}

TEST_F(Folders, ModelThatLosesItsMeshFailsUntilItsOutputIsRemoved) {
  const std::string cook = "boundsmith cook in -o out";
  log_of(cook);
  folder_.write("in/a.gltf", clips_only_);
  EXPECT_TRUE(mentions(failure_of(cook + " --check"), "1 stale"));
  EXPECT_TRUE(mentions(failure_of(cook), "no mesh any more"));
  EXPECT_TRUE(mentions(log_of("rm out/a.gltf.bounds && " + cook), "1 skipped"));
  EXPECT_TRUE(mentions(failure_of("cp out/worm.dae.bounds out/a.gltf.bounds && " + cook + " --check"), "1 stale"));
}

TEST_F(Folders, StaleOutputOfASkippedAssetGetsAWarning) {
  log_of("boundsmith cook in -o out && echo 'skip = true' >in/sub/b.gltf.boundsmith.toml");
  EXPECT_FALSE(mentions(log_of("boundsmith cook in -o out --check"), "warning"));
  edit_buffer();
  EXPECT_TRUE(mentions(log_of("boundsmith cook in -o out --check"), "b.gltf.bounds is still there"));
}

TEST_F(Folders, EmitFolderInsideTheInputHidesOnlyWhatWasEmitted) {
  folder_.write("in/sub/artist.fbx.glb", to_glb(samples::pufferfish()));
  const std::string cook = "boundsmith cook in -o out --emit-gltf in/sub";
  EXPECT_TRUE(mentions(log_of(cook), "4 cooked, 0 up to date"));
  EXPECT_TRUE(mentions(log_of(cook), "0 cooked, 4 up to date, 0 skipped"));
  EXPECT_TRUE(mentions(log_of("truncate -s -5 in/sub/a.gltf.glb && " + cook), "1 cooked, 3 up to date"));
}

TEST_F(Folders, CacheIsSharedAndSurvivesDamage) {
  log_of("for i in 1 2 3 4; do boundsmith cook in -o out$i --cache cache & done; wait");
  log_of("diff -r out1 out2 && diff -r out1 out3 && diff -r out1 out4");
  EXPECT_EQ(files_in("out4"), kAllOutputs);
  const auto hits = [&](const std::string& out) {
    return shell("boundsmith cook in --cache cache -o " + out + " 2>&1 | grep -c 'from the cache'").output;
  };
  EXPECT_EQ(hits("warm"), "3\n");
  log_of("find cache -type f -exec truncate -s -9 {} +");
  EXPECT_EQ(hits("cold"), "0\n");
  log_of("diff -r out1 warm && diff -r out1 cold");
  log_of("rm -r cache && boundsmith cook in -o out1 --cache cache");  // Outputs that are up to date fill it too.
  edit_buffer();
  EXPECT_EQ(hits("edited"), "2\n");
}

TEST_F(Folders, FullDiskLeavesOldOutputsWhole) {
  log_of("boundsmith cook in -o out && cp -r out old");
  // A limit on file size fails a write partway, as a full disk does. The pipe keeps the log from that limit.
  EXPECT_TRUE(mentions(shell("(ulimit -f 1; boundsmith cook in -o out --intervals keys) 2>&1 | cat").output,
                       "worm.dae.bounds: cannot write"));
  log_of("diff -r old out");
  EXPECT_TRUE(mentions(log_of("boundsmith cook in -o out --intervals keys"), "3 cooked"));
}

TEST_F(Folders, ReadOnlyFolderLeavesOldOutputsWhole) {
  // Root may write anywhere until it gives up that capability.
  const std::string as_user = geteuid() == 0 ? "setpriv --bounding-set -dac_override " : "";
  log_of("boundsmith cook in -o out && cp -r out/sub old && chmod a-w out/sub");
  const std::string log = failure_of(as_user + "boundsmith cook in -o out --intervals keys");
  EXPECT_TRUE(mentions(log, "b.gltf.bounds: cannot write: Permission denied"));
  log_of("diff -r old out/sub && chmod u+w out/sub");
  EXPECT_TRUE(mentions(log_of("boundsmith cook in -o out --intervals keys"), "1 cooked, 2 up to date"));
}

TEST_F(Folders, KillAndCtrlCLeaveEveryOutputWhole) {
  const std::string dragon = to_glb(samples::dragon({600, 26, 2}));
  for (int i = 0; i < 4; ++i) folder_.write(fmt::format("many/{}.glb", i), dragon);
  // These come last, being smallest. Their errors overfill the log's pipe, so no run can end before its signal.
  for (int i = 0; i < 400; ++i) folder_.write(fmt::format("empty/{:0200}.glb", i), "");
  log_of("boundsmith cook many -o old && boundsmith cook many -o new --intervals keys");
  for (const std::string signal : {"KILL", "INT"}) {
    log_of("rm -rf out log && cp -r old out && mkfifo log");
    // The signal comes as soon as the log says that the first asset is done.
    const Finished stopped =
        shell("(read -r line; kill -" + signal + " $$; cat) <log & " +
              "exec env --default-signal boundsmith cook many empty -o out --intervals keys --threads 2 2>log");
    EXPECT_GT(stopped.exit_code, 128);
    log_of("for f in $(ls old); do cmp -s out/$f old/$f || cmp out/$f new/$f || exit 1; done");
    log_of("boundsmith cook many -o out --intervals keys && diff -r -x '.*' out new");
  }
}

TEST_F(Folders, AbandonedTemporaryFilesAreSweptAway) {
  const std::string old = "out/.0123456789abcdef.boundsmith-tmp";
  const std::string recent = "out/.fedcba9876543210.boundsmith-tmp";
  const std::string not_ours = "out/notes.boundsmith-tmp";
  log_of("mkdir out && touch -d yesterday " + old + " " + not_ours + " && touch " + recent);
  log_of("boundsmith cook in -o out");
  EXPECT_FALSE(folder_.has(old));
  EXPECT_TRUE(folder_.has(recent));
  EXPECT_TRUE(folder_.has(not_ours));
}

TEST_F(Folders, ProgressBarShowsOnATerminalOnly) {
  EXPECT_EQ(log_of("boundsmith cook in -o plain").find('\r'), std::string::npos);
  EXPECT_TRUE(mentions(shell("script -qc 'boundsmith cook in -o out' /dev/null").output, "] 2/3"));
}

TEST_F(Folders, OneAssetShowsItsStagesOnATerminal) {
  const auto screen = [&](const std::string& arguments) {
    return shell("script -qc 'boundsmith " + arguments + "' /dev/null").output;
  };
  const std::string cook = screen("cook in/worm.dae -o worm.bounds");
  for (const char* text : {"worm.dae: reading", "worm.dae: meshlets", "worm.dae: bounds 100%", "cooked in/worm.dae"})
    EXPECT_TRUE(mentions(cook, text));
  EXPECT_TRUE(mentions(screen("preview in/worm.dae -o worm.glb"), "worm.dae: bounds"));
  EXPECT_EQ(screen("cook in/worm.dae -o worm.bounds --force --quiet"), "");
}

}  // namespace
}  // namespace cooker
