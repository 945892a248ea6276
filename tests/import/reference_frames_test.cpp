// FBX files against the frames that their authoring tools exported, from ufbx's test data. They are looked for in
// BOUNDSMITH_CORPUS/ufbx/SCENE/. Each file matches, or is warned of and is no farther off than the manual says.
#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <optional>
#include <sstream>

#include "import/import.hpp"
#include "scene/pose.hpp"
#include "support/expect.hpp"

namespace cooker {
namespace {

using Cloud = std::vector<glm::dvec3>;

struct ReferenceFrames {
  std::string scene, file;
  std::optional<std::string> clip;  // Without one, the frame is of the rest pose.
  double frames_per_second;
  int first_frame;                  // The one at which the clip starts.
  std::vector<std::string> frames;  // What each OBJ file's name adds to the scene's.
  // For a file that is not read exactly: part of its warning, and the largest `mismatch`.
  std::optional<std::string> warning;
  double tolerance = 0.001;
};

Cloud obj_vertices(const std::filesystem::path& path) {
  Cloud cloud;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    glm::dvec3 v;
    if (line.starts_with("v ") && std::istringstream(line.substr(2)) >> v.x >> v.y >> v.z) cloud.push_back(v);
  }
  return cloud;
}

Cloud posed_vertices(const Scene& scene, const Pose& pose) {
  Cloud cloud;
  for (uint32_t node = 0; node < scene.nodes.size(); ++node) {
    if (scene.nodes[node].mesh == kNone) continue;
    for (const Primitive& primitive : scene.meshes[scene.nodes[node].mesh].primitives) {
      const Cloud part = skin_vertices(primitive, palette_of(scene, pose, node, primitive), pose.morph_weights[node]);
      cloud.insert(cloud.end(), part.begin(), part.end());
    }
  }
  return cloud;
}

// The Hausdorff distance, as a share of the reference's diagonal.
double mismatch(const Cloud& reference, const Cloud& ours) {
  const auto farthest = [](const Cloud& from, const Cloud& to) {
    double worst = 0;
    for (const glm::dvec3& a : from) {
      double nearest = HUGE_VAL;
      for (const glm::dvec3& b : to) nearest = std::min(nearest, glm::distance(a, b));
      worst = std::max(worst, nearest);
    }
    return worst;
  };
  glm::dvec3 low = reference.at(0), high = low;
  for (const glm::dvec3& point : reference) {
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  return std::max(farthest(reference, ours), farthest(ours, reference)) / glm::distance(low, high);
}

// `stem` starts the path of each of the scene's files.
void expect_frames(const ReferenceFrames& test, const std::string& stem) {
  const Imported imported = import_file(stem + "_" + test.file + ".fbx");
  Clip clip;
  if (test.clip) {
    const std::vector<Clip>& clips = imported.scene.clips;
    const auto named = std::find_if(clips.begin(), clips.end(), [&](const Clip& c) { return c.name == *test.clip; });
    ASSERT_TRUE(named != clips.end()) << "the clip is missing";
    clip = *named;
  }
  double worst = 0;
  for (const std::string& frame : test.frames) {
    const int number = frame.empty() ? 0 : std::stoi(frame.substr(frame.rfind('_') + 1));
    const Pose pose = sample_pose(imported.scene, clip, (number - test.first_frame) / test.frames_per_second);
    const Cloud reference = obj_vertices(stem + frame + ".obj");
    ASSERT_FALSE(reference.empty()) << "frame " << frame << " is missing";
    const double error = mismatch(reference, posed_vertices(imported.scene, pose));
    EXPECT_LT(error, test.tolerance) << "frame " << frame;
    worst = std::max(worst, error);
  }
  std::cout << fmt::format("{:8.4f}%  {} {}\n", 100 * worst, test.scene, clip.name);
  ASSERT_EQ(imported.warnings.size(), test.warning ? 1U : 0U);
  if (test.warning) {
    EXPECT_TRUE(mentions(imported.warnings[0], *test.warning));
  }
}

TEST(Corpus, FbxMatchesItsReferenceFramesOrWarns) {
  const char* corpus = std::getenv("BOUNDSMITH_CORPUS");
  if (corpus == nullptr || !std::filesystem::exists(to_path(corpus) / "ufbx"))
    GTEST_SKIP() << "there is no BOUNDSMITH_CORPUS/ufbx";
  const ReferenceFrames cases[] = {
      {"blender_279_sausage", "7400_binary", "Skeleton|Base", 24, 0, {"_base_0"}},
      {"blender_279_sausage", "7400_binary", "Skeleton|Spin", 24, 0, {"_spin_15"}},
      {"blender_279_sausage", "7400_binary", "Skeleton|Wiggle", 24, 0, {"_wiggle_20"}},
      {"blender_293_half_skinned", "7400_binary", std::nullopt, 24, 0, {""}},
      {"maya_advanced_skinned_pivot", "7700_binary", std::nullopt, 24, 0, {""}},
      {"maya_game_sausage", "7500_binary_wiggle", "wiggle", 24, 1, {"_wiggle_10", "_wiggle_18"}},
      {"maya_game_sausage", "7500_ascii_combined", "spin", 24, 0, {"_spin_7", "_spin_15"}},
      {"maya_game_sausage", "7500_binary_deform", "deform", 24, 0, {"_deform_8", "_deform_15"}},
      {"motionbuilder_sausage_rrss", "7700_binary", "Take 001", 24, 0, {"_12", "_24", "_36", "_48"}},
      {"max_transformed_skin", "7500_binary", "Take 001", 30, 0, {"_5", "_15"}},
      {"maya_dq_weights", "7500_binary", "Take 001", 24, 1, {"_10", "_18"}, "dual-quaternion", 0.045},
      {"maya_blend_inbetween",
       "7500_binary",
       "Take 001",
       24,
       1,
       {"_1", "_30", "_60", "_65", "_71", "_80", "_89", "_120"}},
      {"blender440_shape_weight_anim", "7400_binary", "Cube|Action", 24, 0, {"_5", "_15", "_25"}}};
  size_t found = 0;
  for (const ReferenceFrames& test : cases) {
    const std::filesystem::path folder = to_path(corpus) / "ufbx" / test.scene;
    if (!std::filesystem::exists(folder)) continue;
    ++found;
    SCOPED_TRACE(test.scene + " " + test.clip.value_or("at rest"));
    expect_frames(test, to_utf8(folder / test.scene));
  }
  if (found == 0) GTEST_SKIP() << "BOUNDSMITH_CORPUS/ufbx has none of the scenes";
}

}  // namespace
}  // namespace cooker
