// Validation: first that every byte a reader may touch is in the buffer, then that every index and size fits.
#include "strict_float.hpp"

#include <algorithm>

#include <boundsmith/asset.hpp>

#include "tables.hpp"

namespace boundsmith {

using namespace detail;

namespace {

// What FlatBuffers' verifier needs to know of a field. A table's layout lists its fields by id.
struct Field {
  enum Kind : uint8_t { kValue, kString, kArray, kStrings } kind;
  uint8_t size = 0;  // Of the value, or of an element.
  uint8_t alignment = 1;
};

template <typename T>
constexpr Field kValue = {Field::kValue, sizeof(T), alignof(T)};
template <typename T>
constexpr Field kArray = {Field::kArray, sizeof(T)};
constexpr Field kString = {Field::kString}, kStrings = {Field::kStrings}, kWord = kValue<uint32_t>;

// `verify_children` has the rest of the asset's fields.
constexpr Field kAssetLayout[] = {kWord, kArray<uint32_t>, kArray<uint32_t>, kArray<uint32_t>, kArray<uint32_t>};
constexpr Field kSkinLayout[] = {kString, kStrings, kArray<Affine>, kValue<Affine>};
constexpr Field kClipLayout[] = {kString, kWord, kWord, kWord, kArray<float>, kWord, kString};
constexpr Field kBlendLayout[] = {kString, kArray<uint32_t>};
constexpr Field kInstanceLayout[] = {kString, kWord, kWord, kValue<Affine>, kArray<Box>, kArray<Box>};
constexpr Field kSettingsLayout[] = {kValue<uint8_t>, kWord, kWord, kWord, kWord, kWord,
                                     kWord,           kWord, kWord, kWord, kWord};
// No query reads this table, but the cooker reads it in a file that has loaded.
constexpr Field kProvenanceLayout[] = {kString, kString, kStrings, kStrings, kValue<uint64_t>, kString};
// clang-format off
constexpr Field kMeshLayout[] = {
    kString, kWord, kWord, kWord, kWord, kWord, kValue<uint64_t>, kValue<Box>, kValue<Sphere>, kArray<JointBox>,
    kArray<Meshlet>, kArray<MeshletRange>, kArray<uint32_t>, kArray<uint32_t>, kArray<MeshletBound>,
    kArray<MeshletBound>, kArray<uint32_t>, kArray<Influence>, kWord, kWord, kArray<LiveMeshlet>, kArray<LiveTerm>,
    kArray<LiveLink>, kArray<LiveJoint>, kArray<LiveBatch>, kArray<float>, kArray<UnmorphedJoint>, kArray<JointMorph>,
    kArray<UnmorphedMeshlet>, kArray<MeshletMorph>, kWord, kWord};
// clang-format on

bool verify_field(flatbuffers::Verifier& verifier, const Table* table, int id, const Field& field) {
  if (field.kind == Field::kValue) {
    const flatbuffers::voffset_t offset = table->GetOptionalFieldOffset(slot(id));
    const auto* base = reinterpret_cast<const uint8_t*>(table);
    if (offset == 0) return true;
    // The first check finds the value's start, and the second its end.
    return verifier.VerifyField<uint8_t>(base, offset, field.alignment) &&
           verifier.VerifyFromPointer(base + offset, field.size);
  }
  if (!table->VerifyOffset(verifier, slot(id))) return false;
  if (field.kind == Field::kString) return verifier.VerifyString(pointer_field<flatbuffers::String>(table, id));
  const auto* start = pointer_field<uint8_t>(table, id);
  if (start == nullptr) return true;
  if (field.kind == Field::kArray) return verifier.VerifyVectorOrString(start, field.size);
  const auto* strings = pointer_field<Pointers<flatbuffers::String>>(table, id);
  return verifier.VerifyVector(strings) && verifier.VerifyVectorOfStrings(strings);
}

bool verify_table(flatbuffers::Verifier& verifier, const Table* table, std::span<const Field> layout) {
  if (table == nullptr) return true;
  if (!table->VerifyTableStart(verifier)) return false;
  for (size_t id = 0; id < layout.size(); ++id) {
    if (!verify_field(verifier, table, static_cast<int>(id), layout[id])) return false;
  }
  return verifier.EndTable();
}

bool verify_children(flatbuffers::Verifier& verifier, const Table* root) {
  const auto list = [&](int id, std::span<const Field> layout) {
    for (uint32_t i = 0; i < list_size(root, id); ++i) {
      if (!verify_table(verifier, list_item(root, id, i), layout)) return false;
    }
    return true;
  };
  const auto single = [&](int id, std::span<const Field> layout) {
    return root->VerifyOffset(verifier, slot(id)) && verify_table(verifier, pointer_field<Table>(root, id), layout);
  };
  return list(asset_field::kClips, kClipLayout) && list(asset_field::kSkins, kSkinLayout) &&
         list(asset_field::kMeshes, kMeshLayout) && list(asset_field::kInstances, kInstanceLayout) &&
         single(asset_field::kSettings, kSettingsLayout) && single(asset_field::kProvenance, kProvenanceLayout) &&
         verify_field(verifier, root, asset_field::kBlends, kArray<uint32_t>) &&
         list(asset_field::kBlends, kBlendLayout);
}

template <typename T, typename Predicate>
bool all(std::span<const T> items, Predicate predicate) {
  return std::all_of(items.begin(), items.end(), predicate);
}

bool is_size(const Vec3& v) { return v.x >= 0 && v.y >= 0 && v.z >= 0; }

bool range_fits(const Mesh& mesh, const MeshletRange& range) {
  if (range.vertex_count > 256 || range.triangle_count > 512 ||
      uint64_t{range.first_vertex} + range.vertex_count > mesh.meshlet_vertices.size() ||
      uint64_t{range.first_triangle} + range.triangle_count > mesh.meshlet_triangles.size()) {
    return false;
  }
  return all(mesh.meshlet_triangles.subspan(range.first_triangle, range.triangle_count), [&](uint32_t corners) {
    return std::max({corners & 0xFF, corners >> 8 & 0xFF, corners >> 16}) < range.vertex_count;
  });
}

// Whether a batch's meshlets use only its own links and joints, and its links only its own joints.
bool batch_fits(const Mesh& mesh, const LiveBatch& previous, const LiveBatch& batch) {
  const auto is_part = [](uint32_t first, uint32_t end, size_t size, uint32_t most) {
    return first <= end && end <= size && end - first <= most;
  };
  if (!is_part(previous.meshlet_end, batch.meshlet_end, mesh.live_meshlets.size(), UINT32_MAX) ||
      !is_part(previous.joint_end, batch.joint_end, mesh.live_joints.size(), LiveBatch::kMostJoints) ||
      !is_part(previous.link_end, batch.link_end, mesh.live_links.size(), LiveBatch::kMostLinks)) {
    return false;
  }
  const auto has_joint = [&](uint32_t joint) { return joint >= previous.joint_end && joint < batch.joint_end; };
  const auto link_fits = [&](const LiveLink& link) { return has_joint(link.from) && has_joint(link.to); };
  const auto term_fits = [&](const LiveTerm& term) {
    return term.link >= previous.link_end && term.link < batch.link_end;
  };
  const auto meshlet_fits = [&](const LiveMeshlet& meshlet) {
    return has_joint(meshlet.joint) && meshlet.radius >= 0 && meshlet.term_count < LiveBatch::kMostJoints &&
           uint64_t{meshlet.first_term} + meshlet.term_count <= mesh.live_terms.size() &&
           all(mesh.live_terms.subspan(meshlet.first_term, meshlet.term_count), term_fits);
  };
  return all(mesh.live_links.first(batch.link_end).subspan(previous.link_end), link_fits) &&
         all(mesh.live_meshlets.first(batch.meshlet_end).subspan(previous.meshlet_end), meshlet_fits);
}

bool live_bound_fits(const Mesh& mesh, uint32_t last_joint) {
  LiveBatch previous;
  for (const LiveBatch& batch : array_field<LiveBatch>(mesh, mesh_field::kLiveBatches)) {
    if (!batch_fits(mesh, previous, batch)) return false;
    previous = batch;
  }
  return previous.meshlet_end == mesh.live_meshlets.size() &&
         (mesh.live_meshlets.empty() || mesh.live_meshlets.size() == mesh.meshlets.size()) &&
         all(mesh.live_joints, [&](const LiveJoint& live) { return live.joint <= last_joint; });
}

// For the joints' morphs or the meshlets'. `owner_count` is how many of those the mesh has.
template <typename Owner, typename Morph>
bool morphs_fit(const Mesh& mesh, int owner_field, int morph_field, size_t owner_count) {
  const std::span<const Owner> owners = array_field<Owner>(mesh, owner_field);
  const std::span<const Morph> morphs = array_field<Morph>(mesh, morph_field);
  const auto owner_fits = [&](const Owner& owner) {
    return uint64_t{owner.first_morph} + owner.morph_count <= morphs.size();
  };
  return owners.size() == (mesh.morph_target_count == 0 ? 0 : owner_count) && all(owners, owner_fits) &&
         all(morphs, [&](const Morph& morph) { return morph.target < mesh.morph_target_count; });
}

bool mesh_fits(const Asset& asset, const Mesh& mesh, uint64_t rows) {
  const size_t count = mesh.meshlets.size();
  if (mesh.joint_boxes.empty() || mesh.meshlet_ranges.size() != count || mesh.any_pose_bounds.size() != count ||
      mesh.meshlet_bounds.size() != rows * count || mesh.influence_starts.size() != count + 1 ||
      uint64_t{mesh.both_tests_count} + mesh.frustum_only_count > count) {
    return false;
  }
  const uint32_t last_joint = mesh.joint_boxes.back().joint;
  const auto box_fits = [&](const JointBox& b) { return b.joint <= last_joint && is_size(b.half_size); };
  const auto ball_fits = [&](const auto& item) { return item.joint <= last_joint && item.radius >= 0; };
  // From 1 to infinity, as half floats.
  const auto factor_fits = [](MeshletBound b) { return b.radius_factor >= 0x3C00 && b.radius_factor <= 0x7C00; };
  return last_joint < (mesh.skin == kNotFound ? 1 : asset.skin(mesh.skin).inverse_binds.size()) &&
         all(mesh.joint_boxes, box_fits) && all(mesh.meshlets, ball_fits) && all(mesh.influences, ball_fits) &&
         all(mesh.meshlet_bounds, factor_fits) && all(mesh.any_pose_bounds, factor_fits) &&
         std::is_sorted(mesh.influence_starts.begin(), mesh.influence_starts.end()) &&
         mesh.influence_starts.back() <= mesh.influences.size() &&
         all(mesh.meshlet_vertices, [&](uint32_t vertex) { return vertex < mesh.vertex_count; }) &&
         all(mesh.meshlet_ranges, [&](const MeshletRange& range) { return range_fits(mesh, range); }) &&
         live_bound_fits(mesh, last_joint) &&
         morphs_fit<UnmorphedJoint, JointMorph>(mesh, mesh_field::kUnmorphedJoints, mesh_field::kJointMorphs,
                                                mesh.joint_boxes.size()) &&
         morphs_fit<UnmorphedMeshlet, MeshletMorph>(mesh, mesh_field::kUnmorphedMeshlets, mesh_field::kMeshletMorphs,
                                                    mesh.live_meshlets.size());
}

bool everything_fits(const Asset& asset, const Table* root) {
  uint64_t rows = uint64_t{1} + asset.clip_count();
  for (uint32_t i = 0; i < asset.clip_count(); ++i) {
    const std::span<const float> starts = asset.clip(i).slice_starts;
    if (value_field<uint32_t>(list_item(root, asset_field::kClips, i), clip_field::kFirstSliceRow) != rows ||
        std::adjacent_find(starts.begin(), starts.end(), [](float a, float b) { return !(a < b); }) != starts.end()) {
      return false;
    }
    rows += starts.size();
  }
  for (uint32_t i = 0; i < asset.skin_count(); ++i) {
    const uint32_t names = list_size(list_item(root, asset_field::kSkins, i), skin_field::kJointNames);
    if (names != asset.skin(i).inverse_binds.size()) return false;
  }
  for (uint32_t i = 0; i < asset.mesh_count(); ++i) {
    if (!mesh_fits(asset, asset.mesh(i), rows)) return false;
  }
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    const Instance instance = asset.instance(i);
    if (instance.mesh >= asset.mesh_count() || instance.boxes.size() != rows) return false;
    if (!instance.blend_boxes.empty() && instance.blend_boxes.size() != uint64_t{1} + asset.blend_count()) return false;
  }
  for (uint32_t i = 0; i < asset.blend_count(); ++i) {
    if (!all(asset.blend(i).clips, [&](uint32_t clip) { return clip < asset.clip_count(); })) return false;
  }
  return true;
}

}  // namespace

Error Asset::load(std::span<const std::byte> bytes) {
  root_ = nullptr;
  const auto* data = reinterpret_cast<const uint8_t*>(bytes.data());
  if (reinterpret_cast<uintptr_t>(data) % 8 != 0) return Error::kMisaligned;
  if (bytes.size() < 12 || !flatbuffers::BufferHasIdentifier(data, "BNDS")) return Error::kNotABoundsFile;
  if (bytes.size() >= FLATBUFFERS_MAX_BUFFER_SIZE) return Error::kDamaged;

  flatbuffers::Verifier verifier(data, bytes.size(), 64, UINT32_MAX);  // The usual depth, and any number of tables.
  const size_t root_offset = verifier.VerifyOffset(size_t{0});
  if (root_offset == 0) return Error::kDamaged;
  const auto* root = reinterpret_cast<const Table*>(data + root_offset);
  // The version comes first: the other fields of a newer format may mean something else.
  if (!verify_table(verifier, root, std::span(kAssetLayout).first(1))) return Error::kDamaged;
  const auto version = value_field<uint32_t>(root, asset_field::kVersion);
  if (version == 0 || version > kFormatVersion) return Error::kUnsupportedVersion;
  if (!verify_table(verifier, root, kAssetLayout) || !verify_children(verifier, root)) return Error::kDamaged;

  root_ = root;
  if (everything_fits(*this, root)) return Error::kNone;
  root_ = nullptr;
  return Error::kInconsistent;
}

const char* describe(Error error) {
  constexpr const char* kTexts[] = {"no error",
                                    "the buffer is not aligned to 8 bytes",
                                    "not a .bounds file",
                                    "the file's format version is not one that this runtime reads",
                                    "the file is truncated or damaged",
                                    "the file is damaged: an index or a size does not fit the rest"};
  return static_cast<size_t>(error) < std::size(kTexts) ? kTexts[static_cast<size_t>(error)] : "unknown error";
}

}  // namespace boundsmith
