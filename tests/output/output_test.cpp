#include <numeric>
#include <sstream>

#include <nlohmann/json.hpp>

#include "generator/samples.hpp"
#include "import/import.hpp"
#include "output/bounds_file.hpp"
#include "output/dump.hpp"
#include "output/glb.hpp"
#include "output/inspect.hpp"
#include "output/preview.hpp"
#include "output/report.hpp"
#include "support/bounded.hpp"
#include "support/expect.hpp"
#include "support/random_rig.hpp"
#include "support/shell.hpp"

namespace cooker {
namespace {

nlohmann::json dump_of(const boundsmith::Asset& asset) {
  std::ostringstream text;
  dump(asset, text);
  return nlohmann::json::parse(text.str());
}

Scene reread(const Scene& scene) { return import_file(ScratchFolder().write("a.glb", to_glb(scene))).scene; }

TEST(Dump, HasTheValuesThatTheRuntimeUses) {
  Bounded dragon(samples::dragon({1000, 26, 2}));
  dragon.cooked.meshes[0].meshlets[1].rows[2] = {kUnboundedFactor, kNoCone};
  const std::string bytes = to_bounds_file(dragon.scene, dragon.cooked);
  const boundsmith::Asset asset = open_bounds(bytes, "a");
  const nlohmann::json json = dump_of(asset);
  const nlohmann::json& mesh = json["meshes"][0];
  EXPECT_EQ(json["clips"][1]["name"], "Walk");
  EXPECT_EQ(mesh["meshlets"][0]["radius"].get<float>(), asset.mesh(0).meshlets[0].radius);
  EXPECT_EQ(mesh["meshlets"][0]["vertices"].get<std::vector<uint32_t>>(), dragon.cooked.meshes[0].meshlets[0].vertices);
  EXPECT_EQ(mesh["clip_bounds"][1]["radius_factor"][0].get<float>(),
            radius_factor(meshlet_bounds(asset.mesh(0), asset.row(1))[0]));
  EXPECT_TRUE(mesh["clip_bounds"][1]["radius_factor"][1].is_null());
  EXPECT_TRUE(mesh["clip_bounds"][1]["cone_degrees"][1].is_null());
  EXPECT_EQ(json["instances"][0]["clip_boxes"][2]["max"][2].get<float>(), dragon.box(asset.row(2)).max.z);
}

TEST(BoundsFile, ChecksumNoticesAnyChangedByte) {
  const Bounded rig(random_rig(1));
  std::string bytes = to_bounds_file(rig.scene, rig.cooked, {"1.0", "hash"});
  EXPECT_EQ(intact_provenance(bytes).value_or(Provenance()).input_hash, "hash");
  for (char& byte : bytes) {
    byte = static_cast<char>(byte ^ 1);
    EXPECT_FALSE(intact_provenance(bytes));
    byte = static_cast<char>(byte ^ 1);
  }
}

TEST(Glb, IsTheSceneThatWasBounded) {
  std::vector<Scene> scenes = {samples::dragon({1000, 26, 4}), samples::pufferfish(), samples::greenhouse(),
                               import_file(ScratchFolder().write("a.dae", samples::worm_collada())).scene};
  for (const Scene& scene : scenes) {
    const Scene written = reread(scene);
    EXPECT_EQ(verify(written, Bounded(reread(written)).asset, 1).escapes, 0U);
    ASSERT_EQ(written.clips.size(), scene.clips.size());
    EXPECT_EQ(written.meshes[0].primitives[0].positions, scene.meshes[0].primitives[0].positions);
    EXPECT_EQ(written.meshes[0].primitives[0].texcoords, scene.meshes[0].primitives[0].texcoords);
    EXPECT_EQ(written.meshes[0].primitives[0].normals.size(), scene.meshes[0].primitives[0].normals.size());
    EXPECT_EQ(verify(written, Bounded(scene).asset, 1).escapes, 0U);
  }
}

TEST(Names, StayTextInEveryOutput) {
  Scene scene = samples::dragon({600, 26, 2});
  const std::string name = "<b>\"\\\n\x1b[2J\xFF";
  scene.clips[0].name = scene.meshes[0].name = name;
  for (Node& node : scene.nodes) node.name = name;
  const Bounded bounded(scene);
  const std::string expected = valid_utf8(name);
  EXPECT_EQ(dump_of(bounded.asset)["clips"][0]["name"], expected);
  EXPECT_EQ(reread(scene).clips[0].name, expected);
  EXPECT_EQ(inspect(bounded.asset).find_first_of("\x1b\xFF"), std::string::npos);
  const AssetReport report = {
      .input = name, .status = Status::kCooked, .warnings = {name}, .summary = summarise(bounded.asset)};
  EXPECT_EQ(nlohmann::json::parse(json_report({&report, 1}, "1", 0))["assets"][0]["input"], expected);
  const std::string page = html_report({&report, 1}, "1");
  EXPECT_TRUE(mentions(page, "&#60;b&#62;&#34;"));
  EXPECT_EQ(page.find_first_of("\x1b\xFF"), std::string::npos);
}

TEST(Summary, CountsEveryMeshletOnceAndRanksTheClips) {
  const Bounded dragon(samples::dragon({3000, 26, 4}));
  const Summary summary = summarise(dragon.asset);
  size_t meshlets = 0, both_tests = 0;
  for (const CookedMesh& mesh : dragon.cooked.meshes) {
    meshlets += mesh.meshlets.size();
    both_tests += mesh.both_tests_count;
  }
  EXPECT_EQ(summary.meshlets, meshlets);
  EXPECT_EQ(summary.both_tests, both_tests);
  EXPECT_EQ(std::accumulate(summary.cone_histogram.begin(), summary.cone_histogram.end(), uint64_t{0}),
            summary.meshlets);
  EXPECT_GT(summary.worst_clips.at(0).mean_factor, summary.worst_clips.back().mean_factor);
  EXPECT_TRUE(mentions(inspect(dragon.asset), "frustum only"));
}

TEST(Summary, SaysWhatDoubleSidedMaterialsCost) {
  Scene scene = samples::pufferfish();
  const double yield = summarise(Bounded(scene).asset).single_sided_yield;
  for (Material& material : scene.materials) material.double_sided = true;
  const Summary summary = summarise(Bounded(scene).asset);
  EXPECT_EQ(summary.backface_yield, 0);
  EXPECT_DOUBLE_EQ(summary.single_sided_yield, yield);
  EXPECT_TRUE(mentions(yield_sentences(summary).front(), "In any pose"));
  EXPECT_TRUE(mentions(yield_sentences(summary).front(), "if no material were double-sided"));
  EXPECT_TRUE(mentions(yield_sentences(summary).back(), "if no material were double-sided"));
}

TEST(Preview, AddsOverlaysOnlyOnRequestAndKeepsTheClips) {
  const Bounded dragon(samples::dragon({1000, 26, 2}));
  const auto lines_in = [&](const PreviewOptions& options) {
    const Scene preview = reread(make_preview(dragon.scene, dragon.asset, options));
    EXPECT_EQ(preview.clips.size(), dragon.scene.clips.size());
    size_t lines = 0, triangles = 0;
    for (const Mesh& mesh : preview.meshes) {
      for (const Primitive& primitive : mesh.primitives)
        (primitive.topology == Topology::kLines ? lines : triangles) +=
            primitive.indices.size() / corner_count(primitive.topology);
    }
    EXPECT_EQ(triangles, summarise(dragon.asset).triangles);
    return lines;
  };
  EXPECT_EQ(lines_in({Coloring::kClass, false, false, false}), 0U);
  EXPECT_GT(lines_in({}), lines_in({Coloring::kRadiusFactor, true, false, false}));
}

TEST(Samples, CheckedInFilesAreWhatTheGeneratorMakes) {
  const std::string folder = BOUNDSMITH_SOURCE_DIR "/sample_assets/";
  for (const auto& [name, scene] : {std::pair{"dragon.glb", samples::dragon()},
                                    {"pufferfish.glb", samples::pufferfish()},
                                    {"greenhouse.glb", samples::greenhouse()}}) {
    const Scene stored = import_file(folder + name).scene;
    ASSERT_EQ(stored.meshes.size(), scene.meshes.size());
    EXPECT_EQ(stored.clips.size(), scene.clips.size());
    EXPECT_EQ(stored.meshes[0].primitives[0].indices, scene.meshes[0].primitives[0].indices);
  }
  EXPECT_EQ(samples::dragon({2000, 130, 1}).skins[0].joints.size(), 130U);
}

}  // namespace
}  // namespace cooker
