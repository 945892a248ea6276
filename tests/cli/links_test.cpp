// Paths that go through symbolic links mean what they mean to the system.
#include "cli/cli.hpp"

namespace cooker {
namespace {

class Links : public Cli {};

TEST_F(Links, ACompanionAboveALinkedFolderIsTheOneThatIsHashed) {
  folder_.write("art/props/pane.obj", "mtllib ../glass.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl glass\nf 1 2 3\n");
  folder_.write("art/glass.mtl", "newmtl glass\nd 0.5\n");
  log_of("mkdir game && ln -s ../art/props game/props");
  log_of("boundsmith cook game/props/pane.obj -o linked.bounds --warnings-as-errors");
  log_of("boundsmith cook art/props/pane.obj -o real.bounds && cmp linked.bounds real.bounds");
}

TEST_F(Links, TheProjectFileIsFoundAboveWhereTheModelIs) {
  folder_.write("in/boundsmith.toml", "max-triangles = 48");
  EXPECT_TRUE(mentions(shell("ln -s in/sub tools && boundsmith cook tools/../a.gltf --print-settings").output,
                       "max-triangles = 48"));
}

TEST_F(Links, ALinkedModelIsARepeatOnlyIfItsBuffersAreTheSameFilesToo) {
  log_of("mkdir mod && ln -s ../in/sub/b.gltf ../in/sub/b.bin mod && boundsmith cook in/sub mod -o out");
  EXPECT_TRUE(mentions(failure_of("rm mod/b.bin && cp in/sub/b.bin mod && boundsmith cook in/sub mod -o out"),
                       "collides with"));
}

TEST_F(Links, TwoOutputsNeverLandOnOneFile) {
  log_of("cp in/a.gltf in/sub && mkdir out models && ln -s . out/sub && ln -s . models/sub");
  EXPECT_TRUE(mentions(failure_of("boundsmith cook in -o out"), "out/sub/a.gltf.bounds, collides with"));
  EXPECT_TRUE(
      mentions(failure_of("boundsmith cook in -o other --emit-gltf models"), "models/sub/a.gltf.glb, collides with"));
  EXPECT_TRUE(mentions(failure_of("boundsmith cook in/a.gltf -o a.out --emit-gltf \"$PWD/a.out\"", 2), "two outputs"));
  log_of("ln -s r.json r.html");
  EXPECT_TRUE(
      mentions(failure_of("boundsmith cook in/a.gltf -o a.bounds --report r.json --report r.html", 2), "two outputs"));
}

}  // namespace
}  // namespace cooker
