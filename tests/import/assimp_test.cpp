#include "generator/samples.hpp"
#include "import/animations.hpp"
#include "import/import.hpp"
#include "support/bounded.hpp"
#include "support/expect.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

Imported import_text(const std::string& name, const std::string& text) {
  return import_file(ScratchFolder().write(name, text));
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

TEST(Assimp, SmdKeepsZUp) {
  const Scene scene = import_text("post.smd",
                                  "version 1\nnodes\n0 \"Hips\" -1\nend\nskeleton\ntime 0\n0 0 0 0 0 0 0\nend\n"
                                  "triangles\nwood.png\n0 0 0 0 0 1 0 0 0 1 0 1\n0 1 0 0 0 1 0 0 0 1 0 1\n"
                                  "0 0 0 3 0 1 0 0 0 1 0 1\nend\n")
                          .scene;
  EXPECT_EQ(scene.up, glm::dvec3(0, 0, 1));
  EXPECT_NEAR(Bounded(scene).box().max.z, 3, 0.01);
}

TEST(Assimp, ColladaIsTurnedSoThatYIsUp) {
  const Scene upright = import_text("worm.dae", samples::worm_collada()).scene;
  const Scene turned = import_text("worm.dae", replaced(samples::worm_collada(), "Y_UP", "Z_UP")).scene;
  EXPECT_EQ(turned.up, glm::dvec3(0, 1, 0));
  EXPECT_NEAR(Bounded(turned).box().min.z, -Bounded(upright).box().max.y, 0.01);
}

TEST(Assimp, TexturesAreNamedAndNeverOpened) {
  const ScratchFolder folder;
  folder.write("sign.mtl",
               "newmtl Paint\nKe 1 0.5 0\nmap_Kd -clamp on maps\\paint.png\nmap_Ks shine.png\nnorm shine.png\n");
  const Imported imported =
      import_file(folder.write("sign.obj", "mtllib sign.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl Paint\nf 1 2 3\n"));
  EXPECT_EQ(imported.warnings, Warnings());
  EXPECT_EQ(imported.referenced_files, std::vector<std::string>{"sign.mtl"});
  const Material& paint = imported.scene.materials.at(imported.scene.meshes.at(0).primitives.at(0).material);
  EXPECT_EQ(paint.emissive, glm::vec3(1, 0.5, 0));
  ASSERT_EQ(paint.textures.size(), 3U);
  EXPECT_EQ(paint.textures[0].use, TextureUse::kBaseColor);
  EXPECT_EQ(paint.textures[0].wrap[1], Wrap::kClamp);
  EXPECT_EQ(imported.scene.images.at(paint.textures[0].image).paths.at(0), "maps/paint.png");
  EXPECT_EQ(imported.scene.images.size(), 2U);
}

TEST(Assimp, ColladaClipIsStillFoundByItsNameInTheFirstRelease) {
  Scene worm = import_text("worm.dae", samples::worm_collada()).scene;
  EXPECT_EQ(worm.clips.at(0).name, "Wriggle");
  EXPECT_EQ(worm.clips[0].alias, "animation_animation");
  Warnings warnings;
  add_animations(worm, Scene(worm), "crawl.dae", warnings);
  EXPECT_EQ(worm.clips.at(1).name, "animation_animation");
  EXPECT_EQ(worm.clips[1].alias, "crawl");
}

TEST(Assimp, ColladaIsSkinnedAndWarnsOfLostInterpolation) {
  const Imported imported = import_text("worm.dae", samples::worm_collada());
  EXPECT_EQ(imported.warnings, Warnings());
  const Bounded worm(imported.scene);
  EXPECT_GT(worm.asset.mesh(0).joint_boxes.size(), 1U);
  EXPECT_EQ(worm.asset.clip_count(), 1U);
  EXPECT_NEAR(worm.box().max.y, 1, 0.01);
  EXPECT_EQ(verify(worm.scene, worm.asset).escapes, 0U);
  for (const std::string mode : {"BEZIER", "STEP"}) {
    EXPECT_TRUE(mentions(import_text("worm.dae", replaced(samples::worm_collada(), "LINEAR", mode)).warnings.at(0),
                         mode + " interpolation was read as linear"));
  }
}

TEST(Assimp, ClipReplacesAShearedRestPose) {
  const std::string rest = R"(name="segment1" type="JOINT"><matrix sid="transform">1 )";
  const Bounded plain(import_text("worm.dae", samples::worm_collada()).scene);
  const Bounded sheared(import_text("worm.dae", replaced(samples::worm_collada(), rest + "-0", rest + "3")).scene);
  EXPECT_GT(sheared.box().max.x, 2);
  EXPECT_NEAR(sheared.box(sheared.asset.row(0)).max.x, plain.box(plain.asset.row(0)).max.x, 0.01);
}

TEST(Assimp, StaticFormatsAreTriangulated) {
  const std::pair<const char*, const char*> files[] = {
      {"a.obj", "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nf 1 2 3 4\n"},
      {"a.PLY",
       "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n"
       "property list uchar int vertex_indices\nend_header\n0 0 0\n2 0 0\n2 3 0\n0 3 0\n4 0 1 2 3\n"}};
  for (const auto& [name, text] : files) {
    const Bounded bounded(import_text(name, text).scene);
    EXPECT_EQ(bounded.asset.mesh(0).meshlet_triangles.size(), 2U) << name;
    EXPECT_EQ(bounded.asset.mesh(0).vertex_count, 4U);
    EXPECT_NEAR(bounded.box().max.y, 3, 1e-6);
  }
}

}  // namespace
}  // namespace cooker
