// Loading, and looking things up.
#include <cstring>

#include <bounds_generated.h>
#include <gtest/gtest.h>

#include "generator/samples.hpp"
#include "output/bounds_file.hpp"
#include "support/bounded.hpp"
#include "tables.hpp"

namespace boundsmith {
namespace {

class Loading : public testing::Test {
 protected:
  Error load(std::string_view bytes) { return asset_.load(std::as_bytes(std::span(bytes))); }

  // Loads a file with the value that one of the runtime's views of it points at replaced.
  template <typename T>
  Error load_with(const std::string& file, const T& place, const T& value) {
    std::string bytes = file;
    std::memcpy(&bytes[reinterpret_cast<const char*>(&place) - file.data()], &value, sizeof(T));
    return load(bytes);
  }

  template <typename T>
  Error load_with(const T& place, const T& value) {
    return load_with(dragon_.bytes, place, value);
  }

  template <typename T>
  static const uint32_t& length_of(std::span<const T> array) {
    return reinterpret_cast<const uint32_t*>(array.data())[-1];
  }

  const cooker::Bounded dragon_{cooker::samples::dragon({600, 26, 2}), {.slicing = cooker::Slicing::kAtKeys}};
  const Mesh mesh_ = dragon_.asset.mesh(0);
  Asset asset_;
};

TEST_F(Loading, FindsThingsByName) {
  const Asset& asset = dragon_.asset;
  const cooker::Scene& scene = dragon_.scene;
  EXPECT_EQ(asset.clip(asset.find_clip("Flap")).name, "Flap");
  EXPECT_EQ(asset.find_clip("flap"), kNotFound);
  EXPECT_EQ(asset.find_mesh(scene.meshes[0].name), 0U);
  EXPECT_EQ(asset.find_mesh(scene.meshes[0].name, asset.mesh_count()), kNotFound);
  EXPECT_EQ(asset.find_instance(asset.instance(0).name), 0U);
  EXPECT_EQ(asset.find_joint(0, scene.nodes[scene.skins[0].joints[7]].name), 7U);
  EXPECT_FLOAT_EQ(asset.skin(0).inverse_binds[7].origin.y, static_cast<float>(scene.skins[0].inverse_binds[7][3].y));
}

TEST_F(Loading, FindsAClipByItsAliasUnlessAnotherHasThatName) {
  cooker::Scene scene = dragon_.scene;
  scene.clips[0].alias = "Flap";
  scene.clips[1].alias = "hero_walk";
  const std::string bytes = to_bounds_file(scene, dragon_.cooked);
  ASSERT_EQ(load(bytes), Error::kNone);
  EXPECT_EQ(asset_.find_clip("hero_walk"), 1U);
  EXPECT_EQ(asset_.clip(asset_.find_clip("Flap")).name, "Flap");
  EXPECT_EQ(asset_.find_clip(""), kNotFound);
}

TEST_F(Loading, IndexOutOfRangeGivesAnEmptyResult) {
  for (const Asset& asset : {dragon_.asset, Asset()}) {
    EXPECT_TRUE(asset.mesh(99).meshlets.empty());
    EXPECT_EQ(asset.instance(99).mesh, kNotFound);
    EXPECT_EQ(asset.joint_name(0, 99), "");
    EXPECT_EQ(asset.row(99, 0), Row::kAnyPose);
    EXPECT_EQ(clip_box(asset.instance(0), Row{100000}).max.x, kInfinity);
  }
}

TEST_F(Loading, FingerprintDetectsOtherGeometry) {
  const Vec3 positions[] = {{1, 0, 0}};
  const uint32_t indices[] = {7};
  uint64_t expected = 0xCBF29CE484222325;  // As the schema defines it.
  for (const uint32_t word : {0x3F800000U, 0U, 0U, 7U}) expected = (expected ^ word) * 0x100000001B3;
  EXPECT_EQ(fingerprint(positions, indices), expected);
  cooker::Primitive primitive = dragon_.scene.meshes[0].primitives[0];
  EXPECT_EQ(cooker::fingerprint_of(primitive), mesh_.fingerprint);
  std::swap(primitive.indices[0], primitive.indices[1]);
  EXPECT_NE(cooker::fingerprint_of(primitive), mesh_.fingerprint);
}

TEST_F(Loading, RefusesWhatIsNotWholeAndAligned) {
  EXPECT_EQ(load(dragon_.bytes), Error::kNone);
  EXPECT_EQ(load({}), Error::kNotABoundsFile);
  EXPECT_EQ(asset_.mesh_count(), 0U);
  EXPECT_EQ(load(std::string(100, 'x')), Error::kNotABoundsFile);
  EXPECT_EQ(load(std::string_view("four" + dragon_.bytes).substr(4)), Error::kMisaligned);
  for (size_t size = 16; size < dragon_.bytes.size() - 16; size += 97)
    EXPECT_EQ(load(dragon_.bytes.substr(0, size)), Error::kDamaged) << size;
  EXPECT_EQ(load_with(length_of(mesh_.meshlets), 1U << 28), Error::kDamaged);
}

TEST_F(Loading, RefusesANewerFormat) {
  const auto* root = flatbuffers::GetRoot<flatbuffers::Table>(dragon_.bytes.data());
  const auto& version = *reinterpret_cast<const uint32_t*>(root->GetAddressOf(format::Asset::VT_FORMAT_VERSION));
  EXPECT_EQ(load_with(version, kFormatVersion + 1), Error::kUnsupportedVersion);
  EXPECT_NE(std::string(describe(Error::kUnsupportedVersion)).find("version"), std::string::npos);
}

TEST_F(Loading, RefusesEveryIndexAndSizeThatDoesNotFit) {
  const MeshletRange& range = mesh_.meshlet_ranges.back();
  for (const uint32_t* index :
       {&mesh_.joint_boxes[0].joint, &mesh_.joint_boxes.back().joint, &mesh_.meshlets[0].joint,
        &mesh_.influences[0].joint, &mesh_.influence_starts[0], &mesh_.influence_starts.back(),
        &mesh_.meshlet_vertices[0], &mesh_.meshlet_triangles[0], &range.first_vertex, &range.vertex_count,
        &range.first_triangle, &range.triangle_count, &mesh_.live_meshlets[0].joint, &mesh_.live_meshlets[0].first_term,
        &mesh_.live_meshlets[0].term_count, &mesh_.live_terms[0].link, &mesh_.live_links[0].from,
        &mesh_.live_links[0].to, &mesh_.live_joints[0].joint}) {
    EXPECT_EQ(load_with(*index, UINT32_MAX), Error::kInconsistent);
  }
  for (const uint32_t* length :
       {&length_of(mesh_.meshlets), &length_of(mesh_.meshlet_ranges), &length_of(mesh_.meshlet_bounds),
        &length_of(mesh_.any_pose_bounds), &length_of(mesh_.influence_starts), &length_of(mesh_.influences),
        &length_of(mesh_.live_meshlets), &length_of(mesh_.live_terms), &length_of(mesh_.live_links),
        &length_of(mesh_.live_joints), &length_of(dragon_.asset.instance(0).boxes),
        &length_of(dragon_.asset.clip(0).slice_starts), &length_of(dragon_.asset.skin(0).inverse_binds)}) {
    EXPECT_EQ(load_with(*length, *length - 1), Error::kInconsistent);
  }
  EXPECT_EQ(load_with(mesh_.meshlet_bounds[0].radius_factor, uint16_t{0xBC00}), Error::kInconsistent);
  for (const float* size : {&mesh_.meshlets[0].radius, &mesh_.influences[0].radius, &mesh_.joint_boxes[0].half_size.y})
    EXPECT_EQ(load_with(*size, -*size), Error::kInconsistent);
  EXPECT_EQ(load_with(dragon_.asset.clip(0).slice_starts[1], NAN), Error::kInconsistent);
}

TEST_F(Loading, RefusesBatchesMorphsAndBlendsThatDoNotFit) {
  using namespace detail;
  const cooker::Bounded fish(cooker::samples::pufferfish(), {.blends = {{"first", {0}}}});
  const Mesh mesh = fish.asset.mesh(0);
  const auto batches = array_field<LiveBatch>(mesh, mesh_field::kLiveBatches);
  const auto joints = array_field<UnmorphedJoint>(mesh, mesh_field::kUnmorphedJoints);
  const auto joint_morphs = array_field<JointMorph>(mesh, mesh_field::kJointMorphs);
  const auto meshlets = array_field<UnmorphedMeshlet>(mesh, mesh_field::kUnmorphedMeshlets);
  const auto meshlet_morphs = array_field<MeshletMorph>(mesh, mesh_field::kMeshletMorphs);
  ASSERT_FALSE(batches.empty() || joint_morphs.empty() || meshlet_morphs.empty());
  for (const uint32_t* index :
       {&batches[0].meshlet_end, &batches[0].joint_end, &batches[0].link_end, &joints[0].first_morph,
        &joints[0].morph_count, &joint_morphs[0].target, &meshlets[0].first_morph, &meshlets[0].morph_count,
        &meshlet_morphs[0].target, fish.asset.blend(0).clips.data()}) {
    EXPECT_EQ(load_with(fish.bytes, *index, *index), Error::kNone);
    EXPECT_EQ(load_with(fish.bytes, *index, UINT32_MAX), Error::kInconsistent);
  }
  for (const uint32_t* length :
       {&length_of(batches), &length_of(joints), &length_of(joint_morphs), &length_of(meshlets),
        &length_of(meshlet_morphs), &length_of(array_field<float>(mesh, mesh_field::kMorphLimits)),
        &length_of(fish.asset.instance(0).blend_boxes)}) {
    EXPECT_EQ(load_with(fish.bytes, *length, *length - 1), Error::kInconsistent);
  }
}

// The runtime reads tables by hand, so that it builds without flatc.
TEST_F(Loading, ReadsWhatGeneratedBindingsRead) {
  flatbuffers::Verifier verifier(reinterpret_cast<const uint8_t*>(dragon_.bytes.data()), dragon_.bytes.size());
  ASSERT_TRUE(format::VerifyAssetBuffer(verifier));
  const format::Asset& root = *format::GetAsset(dragon_.bytes.data());
  const format::Mesh& mesh = *root.meshes()->Get(0);
  const auto same = [](const auto* theirs, auto ours) {
    return theirs->Data() == reinterpret_cast<const uint8_t*>(ours.data()) && theirs->size() == ours.size();
  };
  EXPECT_TRUE(same(mesh.joint_boxes(), mesh_.joint_boxes) && same(mesh.meshlets(), mesh_.meshlets) &&
              same(mesh.meshlet_bounds(), mesh_.meshlet_bounds) && same(mesh.any_pose_bounds(), mesh_.any_pose_bounds));
  EXPECT_EQ(mesh.influences()->Get(1)->max_weight(), mesh_.influences[1].max_weight);
  EXPECT_EQ(mesh.meshlets()->Get(1)->cone_axis().y(), mesh_.meshlets[1].cone_axis.y);
  EXPECT_EQ(mesh.joint_boxes()->Get(1)->half_size().z(), mesh_.joint_boxes[1].half_size.z);
  EXPECT_EQ(mesh.live_terms()->Get(1)->pull().xz(), mesh_.live_terms[1].pull[8]);
  EXPECT_EQ(mesh.live_meshlets()->Get(1)->core_depth(), mesh_.live_meshlets[1].core_depth);
  EXPECT_EQ(mesh.frustum_only_count(), mesh_.frustum_only_count);
  EXPECT_EQ(root.settings()->class_cone_degrees(), dragon_.asset.settings().class_cone_degrees);
}

}  // namespace
}  // namespace boundsmith
