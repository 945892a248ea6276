#include "strict_float.hpp"

#include <boundsmith/asset.hpp>

#include <algorithm>
#include <bit>

#include "tables.hpp"

namespace boundsmith {

using namespace detail;

namespace {

const Table* as_table(const void* root) { return static_cast<const Table*>(root); }

uint32_t find_by_name(const Table* root, int list, std::string_view name, uint32_t first) {
  for (uint32_t i = first; i < list_size(root, list); ++i) {
    if (name_field(list_item(root, list, i)) == name) return i;
  }
  return kNotFound;
}

}  // namespace

Mat4 to_mat4(const Affine& m) {
  const auto column = [](const Vec3& v, float w) { return Vec4{v.x, v.y, v.z, w}; };
  return {{column(m.x, 0), column(m.y, 0), column(m.z, 0), column(m.origin, 1)}};
}

std::span<const MeshletBound> meshlet_bounds(const Mesh& mesh, Row row) {
  const uint64_t first = uint64_t{static_cast<uint32_t>(row)} * mesh.meshlets.size();
  if (first >= mesh.meshlet_bounds.size()) return {};
  return mesh.meshlet_bounds.subspan(static_cast<size_t>(first), mesh.meshlets.size());
}

uint32_t Asset::format_version() const { return value_field<uint32_t>(as_table(root_), asset_field::kVersion); }

CookSettings Asset::settings() const {
  using namespace settings_field;
  const auto* table = pointer_field<Table>(as_table(root_), asset_field::kSettings);
  const auto word = [&](int id) { return value_field<uint32_t>(table, id); };
  const auto real = [&](int id) { return value_field<float>(table, id); };
  return {.method = value_field<Method>(table, kMethod),
          .max_influences = word(kMaxInfluences),
          .position_margin = real(kPositionMargin),
          .angle_margin_degrees = real(kAngleMargin),
          .morph_weight_min = real(kMorphWeightMin),
          .morph_weight_max = real(kMorphWeightMax),
          .class_radius_factor = real(kClassRadiusFactor),
          .class_cone_degrees = real(kClassConeDegrees),
          .max_vertices = word(kMaxVertices),
          .max_triangles = word(kMaxTriangles),
          .padding = real(kPadding)};
}

uint32_t Asset::mesh_count() const { return list_size(as_table(root_), asset_field::kMeshes); }
uint32_t Asset::instance_count() const { return list_size(as_table(root_), asset_field::kInstances); }
uint32_t Asset::clip_count() const { return list_size(as_table(root_), asset_field::kClips); }
uint32_t Asset::skin_count() const { return list_size(as_table(root_), asset_field::kSkins); }
uint32_t Asset::blend_count() const { return list_size(as_table(root_), asset_field::kBlends); }

Mesh Asset::mesh(uint32_t index) const {
  using namespace mesh_field;
  const Table* table = list_item(as_table(root_), asset_field::kMeshes, index);
  return {.name = name_field(table),
          .source_mesh = value_field<uint32_t>(table, kSourceMesh),
          .source_primitive = value_field<uint32_t>(table, kSourcePrimitive),
          .skin = value_field<uint32_t>(table, kSkin, kNotFound),
          .flags = value_field<uint32_t>(table, kFlags),
          .vertex_count = value_field<uint32_t>(table, kVertexCount),
          .fingerprint = value_field<uint64_t>(table, kFingerprint),
          .bind_box = value_field<Box>(table, kBindBox, kUnboundedBox),
          .bind_sphere = value_field<Sphere>(table, kBindSphere, {{}, kInfinity}),
          .joint_boxes = array_field<JointBox>(table, kJointBoxes),
          .meshlets = array_field<Meshlet>(table, kMeshlets),
          .meshlet_ranges = array_field<MeshletRange>(table, kMeshletRanges),
          .meshlet_vertices = array_field<uint32_t>(table, kMeshletVertices),
          .meshlet_triangles = array_field<uint32_t>(table, kMeshletTriangles),
          .meshlet_bounds = array_field<MeshletBound>(table, kMeshletBounds),
          .any_pose_bounds = array_field<MeshletBound>(table, kAnyPoseBounds),
          .influence_starts = array_field<uint32_t>(table, kInfluenceStarts),
          .influences = array_field<Influence>(table, kInfluences),
          .both_tests_count = value_field<uint32_t>(table, kBothTestsCount),
          .frustum_only_count = value_field<uint32_t>(table, kFrustumOnlyCount),
          .live_meshlets = array_field<LiveMeshlet>(table, kLiveMeshlets),
          .live_terms = array_field<LiveTerm>(table, kLiveTerms),
          .live_links = array_field<LiveLink>(table, kLiveLinks),
          .live_joints = array_field<LiveJoint>(table, kLiveJoints),
          .morph_target_count = static_cast<uint32_t>(array_field<float>(table, kMorphLimits).size()),
          .table = table};
}

Instance Asset::instance(uint32_t index) const {
  using namespace instance_field;
  const Table* table = list_item(as_table(root_), asset_field::kInstances, index);
  return {.name = name_field(table),
          .source_node = value_field<uint32_t>(table, kSourceNode),
          .mesh = table == nullptr ? kNotFound : value_field<uint32_t>(table, kMesh),
          .scene_from_node = to_mat4(value_field<Affine>(table, kSceneFromNode)),
          .boxes = array_field<Box>(table, kBoxes),
          .blend_boxes = array_field<Box>(table, kBlendBoxes)};
}

Clip Asset::clip(uint32_t index) const {
  using namespace clip_field;
  const Table* table = list_item(as_table(root_), asset_field::kClips, index);
  return {.name = name_field(table),
          .source_clip = value_field<uint32_t>(table, kSourceClip),
          .start_time = value_field<float>(table, kStartTime),
          .end_time = value_field<float>(table, kEndTime),
          .slice_starts = array_field<float>(table, kSliceStarts),
          .alias = to_view(pointer_field<flatbuffers::String>(table, kAlias))};
}

Skin Asset::skin(uint32_t index) const {
  const Table* table = list_item(as_table(root_), asset_field::kSkins, index);
  constexpr Affine kIdentity = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {}};
  return {.name = name_field(table),
          .inverse_binds = array_field<Affine>(table, skin_field::kInverseBinds),
          .scene_from_skeleton = to_mat4(value_field<Affine>(table, skin_field::kSceneFromSkeleton, kIdentity))};
}

Blend Asset::blend(uint32_t index) const {
  const Table* table = list_item(as_table(root_), asset_field::kBlends, index);
  return {.name = name_field(table), .clips = array_field<uint32_t>(table, blend_field::kClips)};
}

std::string_view Asset::joint_name(uint32_t skin, uint32_t joint) const {
  const Table* table = list_item(as_table(root_), asset_field::kSkins, skin);
  return to_view(list_item<flatbuffers::String>(table, skin_field::kJointNames, joint));
}

uint32_t Asset::find_mesh(std::string_view name, uint32_t first) const {
  return find_by_name(as_table(root_), asset_field::kMeshes, name, first);
}

uint32_t Asset::find_instance(std::string_view name, uint32_t first) const {
  return find_by_name(as_table(root_), asset_field::kInstances, name, first);
}

uint32_t Asset::find_clip(std::string_view name) const {
  const uint32_t named = find_by_name(as_table(root_), asset_field::kClips, name, 0);
  if (named != kNotFound || name.empty()) return named;
  for (uint32_t i = 0; i < clip_count(); ++i) {
    if (clip(i).alias == name) return i;
  }
  return kNotFound;
}

uint32_t Asset::find_blend(std::string_view name) const {
  return find_by_name(as_table(root_), asset_field::kBlends, name, 0);
}

uint32_t Asset::find_joint(uint32_t skin, std::string_view name) const {
  const size_t count = this->skin(skin).inverse_binds.size();
  for (uint32_t joint = 0; joint < count; ++joint) {
    if (joint_name(skin, joint) == name) return joint;
  }
  return kNotFound;
}

Row Asset::row(uint32_t clip) const { return clip < clip_count() ? static_cast<Row>(1 + clip) : Row::kAnyPose; }

Row Asset::row(uint32_t clip, float seconds) const {
  const Table* table = list_item(as_table(root_), asset_field::kClips, clip);
  const std::span<const float> starts = array_field<float>(table, clip_field::kSliceStarts);
  if (starts.empty() || is_nan(seconds)) return row(clip);
  // The default comparison would be an inline function that an engine's fast-math copy could replace.
  const auto has_started = [&](float start) { return start <= seconds; };
  const auto slice = std::partition_point(starts.begin() + 1, starts.end(), has_started) - (starts.begin() + 1);
  return static_cast<Row>(value_field<uint32_t>(table, clip_field::kFirstSliceRow) + static_cast<uint32_t>(slice));
}

Row Asset::blend_row(uint32_t blend) const {
  return blend < blend_count() ? static_cast<Row>(static_cast<uint32_t>(Row::kAnyBlend) + 1 + blend) : Row::kAnyPose;
}

uint64_t fingerprint(std::span<const Vec3> positions, std::span<const uint32_t> indices) {
  uint64_t hash = 0xCBF29CE484222325;
  const auto add = [&](uint32_t word) { hash = (hash ^ word) * 0x100000001B3; };
  for (const Vec3& position : positions) {
    for (const float coordinate : {position.x, position.y, position.z}) add(std::bit_cast<uint32_t>(coordinate));
  }
  for (const uint32_t index : indices) add(index);
  return hash;
}

}  // namespace boundsmith
