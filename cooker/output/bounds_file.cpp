#include "output/bounds_file.hpp"

#include <cstring>

#include <bounds_generated.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "meshlets/ancestors.hpp"
#include "output/live_arrays.hpp"
#include "scene/diagnostics.hpp"
#include "scene/pose.hpp"

namespace cooker {
namespace {

namespace format = boundsmith::format;
using Builder = flatbuffers::FlatBufferBuilder;

using cooker::to_format;  // The overloads below would hide those for vectors and boxes.
format::MeshletBound to_format(CookedBound bound) { return {bound.radius_factor, bound.cone_sine}; }
format::Affine to_format(const glm::dmat4& m) {
  const auto column = [&](int i) { return to_format(glm::vec3(glm::clamp(m[i], -3e38, 3e38))); };
  return {column(0), column(1), column(2), column(3)};
}

template <typename T>
auto all_to_format(const std::vector<T>& items) {
  std::vector<decltype(to_format(items[0]))> converted;
  converted.reserve(items.size());
  for (const T& item : items) converted.push_back(to_format(item));
  return converted;
}

template <typename T>
size_t byte_size(const std::vector<T>& items) {
  return items.size() * sizeof(T);
}

// An array that is left out of the file where it is empty.
template <typename T>
const std::vector<T>* if_any(const std::vector<T>& items) {
  return items.empty() ? nullptr : &items;
}

// FlatBuffers only asserts its limit.
void make_room(const Builder& builder, size_t bytes) {
  if (builder.GetSize() + bytes > FLATBUFFERS_MAX_BUFFER_SIZE - (64 << 20))
    fail("its bounds do not fit the 2 GiB that a file holds");
}

format::MeshFlags flags_of(const Scene& scene, const Primitive& primitive) {
  format::MeshFlags flags{};
  if (primitive.material == kNone) return flags;
  const Material& material = scene.materials[primitive.material];
  if (material.double_sided) flags |= format::MeshFlags::DoubleSided;
  if (material.alpha_mode == AlphaMode::kBlend) flags |= format::MeshFlags::Transparent;
  if (material.alpha_mode == AlphaMode::kMask) flags |= format::MeshFlags::AlphaMasked;
  if (material.blended_and_masked) flags |= format::MeshFlags::Transparent | format::MeshFlags::AlphaMasked;
  if (material.transmission > 0) flags |= format::MeshFlags::Transmissive;
  return flags;
}

flatbuffers::Offset<format::Mesh> write_mesh(Builder& builder, const Scene& scene, const CookedMesh& mesh) {
  std::vector<format::JointBox> boxes;
  boxes.reserve(mesh.joint_boxes.size());
  for (const CookedJointBox& box : mesh.joint_boxes)
    boxes.emplace_back(to_format(box.center), box.joint, to_format(box.half_size), 0);

  const size_t count = mesh.meshlets.size();
  std::vector<format::Meshlet> meshlets;
  std::vector<format::MeshletRange> ranges;
  std::vector<uint32_t> vertices, triangles, influence_starts = {0};
  std::vector<format::MeshletBound> bounds(count == 0 ? 0 : count * mesh.meshlets[0].rows.size()), any_pose;
  std::vector<format::Influence> influences;
  const auto size_of = [](const auto& items) { return static_cast<uint32_t>(items.size()); };
  for (const CookedMeshlet& m : mesh.meshlets) {
    for (size_t row = 0; row < m.rows.size(); ++row) bounds[row * count + meshlets.size()] = to_format(m.rows[row]);
    meshlets.emplace_back(to_format(m.sphere.center), m.sphere.radius, to_format(m.cone_axis), m.joint);
    ranges.emplace_back(size_of(vertices), size_of(m.vertices), size_of(triangles), size_of(m.triangles) / 3);
    vertices.insert(vertices.end(), m.vertices.begin(), m.vertices.end());
    for (size_t i = 0; i < m.triangles.size(); i += 3)
      triangles.push_back(m.triangles[i] | m.triangles[i + 1] << 8 | m.triangles[i + 2] << 16);
    any_pose.push_back(to_format(m.any_pose));
    for (const CookedInfluence& other : m.influences) {
      influences.emplace_back(to_format(other.sphere.center), other.sphere.radius, other.joint, other.max_weight);
    }
    influence_starts.push_back(size_of(influences));
  }
  const LiveArrays live = to_live_arrays(mesh);
  const Mesh& source = scene.meshes[mesh.source_mesh];
  make_room(builder, source.name.size() + byte_size(boxes) + 192 * count + byte_size(vertices) + byte_size(triangles) +
                         byte_size(bounds) + byte_size(influences) + byte_size(live.terms) + byte_size(live.links) +
                         byte_size(live.joints) + byte_size(live.unmorphed_joints) + byte_size(live.joint_morphs) +
                         byte_size(live.meshlet_morphs) + byte_size(mesh.morph_limits));

  const Primitive& primitive = source.primitives[mesh.source_primitive];
  const format::Box bind_box = to_format(mesh.bind_box);
  const format::Sphere bind_sphere(to_format(mesh.bind_sphere.center), mesh.bind_sphere.radius);
  return format::CreateMeshDirect(
      builder, valid_utf8(source.name).c_str(), mesh.source_mesh, mesh.source_primitive,
      static_cast<int32_t>(mesh.skin), flags_of(scene, primitive), size_of(primitive.positions),
      fingerprint_of(primitive), &bind_box, &bind_sphere, &boxes, &meshlets, &ranges, &vertices, &triangles, &bounds,
      &any_pose, &influence_starts, &influences, mesh.both_tests_count, mesh.frustum_only_count, if_any(live.meshlets),
      if_any(live.terms), if_any(live.links), if_any(live.joints), if_any(live.batches), if_any(mesh.morph_limits),
      if_any(live.unmorphed_joints), if_any(live.joint_morphs), if_any(live.unmorphed_meshlets),
      if_any(live.meshlet_morphs), live.usual_yield, live.usual_radius_factor);
}

// The lowest node that is above every joint, or kNone.
uint32_t node_above(const Scene& scene, const Skin& skin, std::span<const uint32_t> depths) {
  uint32_t above = scene.nodes[skin.joints[0]].parent;
  for (const uint32_t joint : skin.joints) above = common_ancestor(scene, depths, above, scene.nodes[joint].parent);
  return above;
}

flatbuffers::Offset<format::Skin> write_skin(Builder& builder, const Scene& scene, const Pose& rest,
                                             std::span<const uint32_t> depths, const Skin& skin) {
  std::vector<flatbuffers::Offset<flatbuffers::String>> names;
  for (const uint32_t node : skin.joints) {
    make_room(builder, scene.nodes[node].name.size());
    names.push_back(builder.CreateString(valid_utf8(scene.nodes[node].name)));
  }
  const std::vector<format::Affine> binds = all_to_format(skin.inverse_binds);
  make_room(builder, skin.name.size() + 2 * byte_size(binds));
  const uint32_t above = node_above(scene, skin, depths);
  const format::Affine scene_from_skeleton = to_format(above == kNone ? glm::dmat4(1) : rest.scene_from_node[above]);
  return format::CreateSkinDirect(builder, valid_utf8(skin.name).c_str(), &names, &binds, &scene_from_skeleton);
}

flatbuffers::Offset<format::Provenance> write_provenance(Builder& builder, const Provenance& provenance) {
  const auto version = builder.CreateString(provenance.tool_version),
             hash = builder.CreateString(provenance.input_hash);
  const auto files = builder.CreateVectorOfStrings(provenance.referenced_files),
             warnings = builder.CreateVectorOfStrings(provenance.warnings);
  const auto settings = builder.CreateString(provenance.settings);
  constexpr uint64_t kPlaceholder = 1;  // For the checksum. A zero would not be written.
  return format::CreateProvenance(builder, version, hash, files, warnings, kPlaceholder, settings);
}

// Where the checksum is in a valid file, or 0.
size_t checksum_offset(std::string_view bytes) {
  const auto* table = reinterpret_cast<const flatbuffers::Table*>(format::GetAsset(bytes.data())->provenance());
  const uint8_t* field = table == nullptr ? nullptr : table->GetAddressOf(format::Provenance::VT_CHECKSUM);
  return field == nullptr ? 0 : static_cast<size_t>(reinterpret_cast<const char*>(field) - bytes.data());
}

uint64_t checksum(std::string_view bytes, size_t offset) {
  constexpr uint64_t kZero = 0;
  XXH3_state_t state;
  XXH3_64bits_reset(&state);
  XXH3_64bits_update(&state, bytes.data(), offset);
  XXH3_64bits_update(&state, &kZero, sizeof kZero);
  XXH3_64bits_update(&state, bytes.data() + offset + sizeof kZero, bytes.size() - offset - sizeof kZero);
  return XXH3_64bits_digest(&state);
}

}  // namespace

uint64_t fingerprint_of(const Primitive& primitive) {
  return boundsmith::fingerprint(
      {reinterpret_cast<const boundsmith::Vec3*>(primitive.positions.data()), primitive.positions.size()},
      primitive.indices);
}

// Each table is finished before the next begins, so the bytes do not depend on the order in which a compiler evaluates
// arguments.
std::string to_bounds_file(const Scene& scene, const Cooked& cooked, const Provenance& provenance) {
  Builder builder;
  std::vector<flatbuffers::Offset<format::Clip>> clips;
  for (const Clip& source : scene.clips) {
    const auto position = static_cast<uint32_t>(clips.size());
    const CookedClip& clip = cooked.clips[position];
    make_room(builder, source.name.size() + byte_size(clip.slice_starts));
    clips.push_back(format::CreateClipDirect(builder, valid_utf8(source.name).c_str(),
                                             source.source_index == kNone ? position : source.source_index,
                                             clip.start_time, clip.end_time, &clip.slice_starts, clip.first_slice_row,
                                             source.alias.empty() ? nullptr : valid_utf8(source.alias).c_str()));
  }
  std::vector<flatbuffers::Offset<format::Blend>> blends;
  blends.reserve(cooked.options.blends.size());
  for (const BlendSet& blend : cooked.options.blends)
    blends.push_back(format::CreateBlendDirect(builder, valid_utf8(blend.name).c_str(), &blend.clips));

  const Pose rest = sample_pose(scene, Clip(), 0);
  const std::vector<uint32_t> depths = node_depths(scene);
  std::vector<flatbuffers::Offset<format::Skin>> skins;
  skins.reserve(scene.skins.size());
  for (const Skin& skin : scene.skins) skins.push_back(write_skin(builder, scene, rest, depths, skin));
  std::vector<flatbuffers::Offset<format::Mesh>> meshes;
  meshes.reserve(cooked.meshes.size());
  for (const CookedMesh& mesh : cooked.meshes) meshes.push_back(write_mesh(builder, scene, mesh));

  std::vector<flatbuffers::Offset<format::Instance>> instances;
  for (const CookedInstance& instance : cooked.instances) {
    const std::string name = valid_utf8(scene.nodes[instance.source_node].name);
    const format::Affine scene_from_node = to_format(rest.scene_from_node[instance.source_node]);
    const std::vector<format::Box> boxes = all_to_format(instance.rows),
                                   blend_boxes = all_to_format(instance.blend_boxes);
    make_room(builder, name.size() + byte_size(boxes) + byte_size(blend_boxes) + byte_size(instances));
    instances.push_back(format::CreateInstanceDirect(builder, name.c_str(), instance.source_node, instance.mesh,
                                                     &scene_from_node, &boxes, &blend_boxes));
  }

  const CookOptions& o = cooked.options;
  const auto narrow = [](double value) { return static_cast<float>(value); };
  const auto settings =
      format::CreateSettings(builder, static_cast<format::Method>(o.method), o.max_influences,
                             narrow(o.position_margin), narrow(o.angle_margin_degrees), narrow(o.morph_weight_min),
                             narrow(o.morph_weight_max), narrow(o.class_radius_factor), narrow(o.class_cone_degrees),
                             o.meshlets.max_vertices, o.meshlets.max_triangles, narrow(o.padding));
  const auto origin = write_provenance(builder, provenance);
  format::FinishAssetBuffer(builder, format::CreateAssetDirect(builder, boundsmith::kFormatVersion, &clips, &skins,
                                                               &meshes, &instances, settings, origin, &blends));

  std::string bytes(reinterpret_cast<const char*>(builder.GetBufferPointer()), builder.GetSize());
  const size_t offset = checksum_offset(bytes);
  const uint64_t sum = checksum(bytes, offset);
  std::memcpy(&bytes[offset], &sum, sizeof sum);
  return bytes;
}

boundsmith::Asset open_bounds(std::string_view bytes, std::string_view name) {
  boundsmith::Asset asset;
  const boundsmith::Error error = asset.load(std::as_bytes(std::span(bytes)));
  if (error != boundsmith::Error::kNone) fail("{}: {}", name, boundsmith::describe(error));
  return asset;
}

bool fails_checksum(std::string_view bytes) {
  const size_t offset = checksum_offset(bytes);
  return offset != 0 && format::GetAsset(bytes.data())->provenance()->checksum() != checksum(bytes, offset);
}

std::optional<Provenance> intact_provenance(std::string_view bytes) {
  if (boundsmith::Asset().load(std::as_bytes(std::span(bytes))) != boundsmith::Error::kNone) return std::nullopt;
  if (checksum_offset(bytes) == 0 || fails_checksum(bytes)) return std::nullopt;
  const format::Provenance* table = format::GetAsset(bytes.data())->provenance();
  const auto strings = [](const auto* list) {
    std::vector<std::string> result;
    for (uint32_t i = 0; list != nullptr && i < list->size(); ++i) result.push_back(list->Get(i)->str());
    return result;
  };
  return Provenance{flatbuffers::GetString(table->tool_version()), flatbuffers::GetString(table->input_hash()),
                    strings(table->referenced_files()), strings(table->warnings()),
                    flatbuffers::GetString(table->settings())};
}

}  // namespace cooker
