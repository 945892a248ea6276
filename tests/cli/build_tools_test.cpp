// The cooker under Make and Ninja, and in the states that build tools start it in.
#include <fmt/format.h>

#include "cli/cli.hpp"

namespace cooker {
namespace {

class BuildTools : public Cli {
 protected:
  BuildTools() {
    const char* cook = "boundsmith cook in/m.gltf -o m.bounds --depfile m.d --force --threads 1";
    folder_.write("Makefile", fmt::format("m.bounds:\n\t{}\n-include m.d\n", cook));
    folder_.write("build.ninja", fmt::format("rule cook\n command = {}\n depfile = m.d\nbuild m.bounds: cook\n", cook));
  }

  void write_model(const std::string& buffer) const {
    std::string uri;
    for (const char c : buffer) uri += fmt::format("%{:02x}", static_cast<int>(c));
    folder_.write("in/m.gltf", GltfFile().text(uri));
    folder_.write("in/" + buffer, GltfFile().buffer);
    log_of("touch -d '1 hour ago' in/*");
  }

  // Whether Make finds nothing to do, sees the buffer change, and goes on once it is gone.
  bool make_follows(const std::string& buffer) const {
    const auto question = [&] { return shell("make -q").exit_code; };
    if (question() != 0) return false;
    log_of("touch -d '1 hour' in/*.bin");
    if (question() != 1) return false;
    std::filesystem::remove(folder_ / ("in/" + buffer));
    return question() == 1;
  }
};

TEST_F(BuildTools, EachNameWorksOrGetsAWarningThatNamesTheTool) {
  for (const char c : std::string(" ;|'&^$#%=*[")) {
    const std::string buffer = fmt::format("x{}y.bin", c);
    write_model(buffer);
    const std::string log = shell("rm -f m.bounds m.d; ninja").output;
    const bool ninja_settles = mentions(shell("ninja").output, "no work to do");
    EXPECT_TRUE(ninja_settles || mentions(log, "Ninja cannot")) << buffer;  // Its later versions read more.
    EXPECT_NE(static_cast<bool>(mentions(log, "Make cannot")), make_follows(buffer)) << buffer;
    std::filesystem::remove(folder_ / ("in/" + buffer));
  }
  write_model("x$y.bin");
  EXPECT_FALSE(mentions(log_of("boundsmith cook in/m.gltf -o m.bounds --depfile m.d"), "warning"));
  EXPECT_TRUE(mentions(log_of("boundsmith cook in/m.gltf -o m.bounds --depfile CMakeFiles/m.d"), "CMake does not"));
}

TEST_F(BuildTools, MissingCompanionIsWatchedThroughItsFolderUnlessThatIsWrittenTo) {
  folder_.write("in/m.obj", "mtllib paints/m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  log_of("boundsmith cook in/m.obj -o m.bounds --depfile m.d");
  EXPECT_TRUE(mentions(folder_.read("m.d"), "\n  in\n"));
  log_of("boundsmith cook in/m.obj -o in/m.bounds --depfile m.d");
  EXPECT_FALSE(mentions(folder_.read("m.d"), "\n  in\n"));
}

TEST_F(BuildTools, AnAssetThatFailsKeepsItsRule) {
  const std::string cook = "boundsmith cook in -o out --depfile all.d --force";
  failure_of(cook + " && truncate -s 1 in/sub/b.bin && " + cook);
  EXPECT_TRUE(mentions(folder_.read("all.d"), "\n  in/sub/b.bin"));
}

TEST_F(BuildTools, ClosedStreamsAndABlockedChildSignalDoNoHarm) {
  const std::string cook = "boundsmith cook in/worm.dae -o worm.bounds --force --import-timeout 20";
  log_of(cook + " <&- && " + cook + " <&- >&- 2>&- && boundsmith inspect worm.bounds");
  log_of("timeout 30 env --block-signal=CHLD " + cook);
  log_of("timeout 30 env --ignore-signal=CHLD " + cook);
  EXPECT_TRUE(mentions(failure_of("boundsmith dump worm.bounds >&-"), "cannot write to standard output"));
}

TEST_F(BuildTools, ImportEndsWithAKilledParent) {
  // The child is stopped, as if it hung, once it has its second thread and so has tied itself to its parent.
  log_of(R"sh(
    yes 'v 0 0 0' | head -n 4000000 >big.obj
    boundsmith cook big.obj -o big.bounds --threads 1 & parent=$!
    threads_of() { ls "/proc/$1/task" | wc -l; }
    until child=$(grep -ls "^PPid:.$parent\$" /proc/[0-9]*/status | cut -d/ -f3) &&
          [ -n "$child" ] && [ "$(threads_of "$child")" -ge 2 ]; do
      kill -0 $parent || exit 1
    done
    kill -STOP "$child" && kill -KILL $parent || exit 1
    for i in $(seq 100); do
      grep -qs '^State:.[^Z]' "/proc/$child/status" || exit 0
      sleep 0.1
    done
    kill -KILL "$child"; exit 1)sh");
}

TEST_F(BuildTools, LackOfMemoryOrThreadsIsNamed) {
  if (shell("ulimit -v 400000; boundsmith --version").exit_code != 0) GTEST_SKIP() << "a sanitizer needs more room";
  // Each thread's stack takes 4 MB of the address space.
  log_of("for i in $(seq 200); do cp in/worm.dae in/$i.dae; done");
  const std::string threads = failure_of("ulimit -v 400000; boundsmith cook in -o out --threads 200");
  EXPECT_TRUE(mentions(threads, "the machine ran out of"));
  EXPECT_FALSE(mentions(threads, "Assimp"));
  // The header asks for 2.4 GB of vertices.
  folder_.write("big.off", "OFF\n200000000 1 0\n0 0 0\n");
  EXPECT_TRUE(mentions(failure_of("ulimit -v 400000; boundsmith cook big.off -o big.bounds --threads 1"),
                       "big.off: the machine ran out of memory"));
}

}  // namespace
}  // namespace cooker
