// The C interface to a loaded file.
#include "c_types.hpp"

using namespace boundsmith;
using namespace boundsmith::detail;
using std::bit_cast;

static_assert(BSM_FORMAT_VERSION == kFormatVersion && Row{BSM_ROW_ANY_BLEND} == Row::kAnyBlend);

uint32_t bsm_version(void) { return BSM_VERSION; }

uint32_t bsm_load(bsm_asset* asset, const void* bytes, size_t size) {
  Asset loaded;
  const Error error = loaded.load({static_cast<const std::byte*>(bytes), size});
  *asset = bit_cast<bsm_asset>(loaded);
  return static_cast<uint32_t>(error);
}

const char* bsm_describe(uint32_t error) { return describe(Error{error}); }
uint32_t bsm_format_version(const bsm_asset* asset) { return view_of(asset).format_version(); }

bsm_settings bsm_get_settings(const bsm_asset* asset) {
  const CookSettings settings = view_of(asset).settings();
  return {.method = static_cast<uint32_t>(settings.method),
          .max_influences = settings.max_influences,
          .position_margin = settings.position_margin,
          .angle_margin_degrees = settings.angle_margin_degrees,
          .morph_weight_min = settings.morph_weight_min,
          .morph_weight_max = settings.morph_weight_max,
          .class_radius_factor = settings.class_radius_factor,
          .class_cone_degrees = settings.class_cone_degrees,
          .max_vertices = settings.max_vertices,
          .max_triangles = settings.max_triangles,
          .padding = settings.padding};
}

uint32_t bsm_mesh_count(const bsm_asset* asset) { return view_of(asset).mesh_count(); }
uint32_t bsm_instance_count(const bsm_asset* asset) { return view_of(asset).instance_count(); }
uint32_t bsm_clip_count(const bsm_asset* asset) { return view_of(asset).clip_count(); }
uint32_t bsm_skin_count(const bsm_asset* asset) { return view_of(asset).skin_count(); }
uint32_t bsm_blend_count(const bsm_asset* asset) { return view_of(asset).blend_count(); }

bsm_mesh bsm_get_mesh(const bsm_asset* asset, uint32_t index) {
  const Mesh mesh = view_of(asset).mesh(index);
  return {.name = mesh.name.data(),
          .fingerprint = mesh.fingerprint,
          .source_mesh = mesh.source_mesh,
          .source_primitive = mesh.source_primitive,
          .skin = mesh.skin,
          .flags = mesh.flags,
          .vertex_count = mesh.vertex_count,
          .both_tests_count = mesh.both_tests_count,
          .frustum_only_count = mesh.frustum_only_count,
          .joint_box_count = count_of(mesh.joint_boxes),
          .meshlet_count = count_of(mesh.meshlets),
          .meshlet_vertex_count = count_of(mesh.meshlet_vertices),
          .meshlet_triangle_count = count_of(mesh.meshlet_triangles),
          .meshlet_bound_count = count_of(mesh.meshlet_bounds),
          .influence_count = count_of(mesh.influences),
          .bind_box = bit_cast<bsm_box>(mesh.bind_box),
          .bind_sphere = bit_cast<bsm_sphere>(mesh.bind_sphere),
          .joint_boxes = to_c<bsm_joint_box>(mesh.joint_boxes),
          .meshlets = to_c<bsm_meshlet>(mesh.meshlets),
          .meshlet_ranges = to_c<bsm_meshlet_range>(mesh.meshlet_ranges),
          .meshlet_vertices = mesh.meshlet_vertices.data(),
          .meshlet_triangles = mesh.meshlet_triangles.data(),
          .meshlet_bounds = to_c<bsm_meshlet_bound>(mesh.meshlet_bounds),
          .any_pose_bounds = to_c<bsm_meshlet_bound>(mesh.any_pose_bounds),
          .influence_starts = mesh.influence_starts.data(),
          .influences = to_c<bsm_influence>(mesh.influences),
          .live_meshlet_count = count_of(mesh.live_meshlets),
          .live_term_count = count_of(mesh.live_terms),
          .live_link_count = count_of(mesh.live_links),
          .live_joint_count = count_of(mesh.live_joints),
          .morph_target_count = mesh.morph_target_count,
          .live_meshlets = to_c<bsm_live_meshlet>(mesh.live_meshlets),
          .live_terms = to_c<bsm_live_term>(mesh.live_terms),
          .live_links = to_c<bsm_live_link>(mesh.live_links),
          .live_joints = to_c<bsm_live_joint>(mesh.live_joints),
          .table = mesh.table};
}

bsm_instance bsm_get_instance(const bsm_asset* asset, uint32_t index) {
  const Instance instance = view_of(asset).instance(index);
  return {.name = instance.name.data(),
          .source_node = instance.source_node,
          .mesh = instance.mesh,
          .scene_from_node = bit_cast<bsm_mat4>(instance.scene_from_node),
          .box_count = count_of(instance.boxes),
          .blend_box_count = count_of(instance.blend_boxes),
          .boxes = to_c<bsm_box>(instance.boxes),
          .blend_boxes = to_c<bsm_box>(instance.blend_boxes)};
}

bsm_clip bsm_get_clip(const bsm_asset* asset, uint32_t index) {
  const Clip clip = view_of(asset).clip(index);
  return {.name = clip.name.data(),
          .source_clip = clip.source_clip,
          .start_time = clip.start_time,
          .end_time = clip.end_time,
          .slice_count = count_of(clip.slice_starts),
          .slice_starts = clip.slice_starts.data(),
          .alias = clip.alias.data()};
}

bsm_skin bsm_get_skin(const bsm_asset* asset, uint32_t index) {
  const Skin skin = view_of(asset).skin(index);
  return {.name = skin.name.data(),
          .joint_count = count_of(skin.inverse_binds),
          .inverse_binds = to_c<bsm_affine>(skin.inverse_binds),
          .scene_from_skeleton = bit_cast<bsm_mat4>(skin.scene_from_skeleton)};
}

bsm_blend bsm_get_blend(const bsm_asset* asset, uint32_t index) {
  const Blend blend = view_of(asset).blend(index);
  return {.name = blend.name.data(), .clip_count = count_of(blend.clips), .clips = blend.clips.data()};
}

const char* bsm_joint_name(const bsm_asset* asset, uint32_t skin, uint32_t joint) {
  return view_of(asset).joint_name(skin, joint).data();
}

uint32_t bsm_find_mesh(const bsm_asset* asset, const char* name, uint32_t first) {
  return view_of(asset).find_mesh(name, first);
}

uint32_t bsm_find_instance(const bsm_asset* asset, const char* name, uint32_t first) {
  return view_of(asset).find_instance(name, first);
}

uint32_t bsm_find_clip(const bsm_asset* asset, const char* name) { return view_of(asset).find_clip(name); }
uint32_t bsm_find_blend(const bsm_asset* asset, const char* name) { return view_of(asset).find_blend(name); }

uint32_t bsm_find_joint(const bsm_asset* asset, uint32_t skin, const char* name) {
  return view_of(asset).find_joint(skin, name);
}

uint32_t bsm_clip_row(const bsm_asset* asset, uint32_t clip) { return static_cast<uint32_t>(view_of(asset).row(clip)); }

uint32_t bsm_clip_row_at(const bsm_asset* asset, uint32_t clip, float seconds) {
  return static_cast<uint32_t>(view_of(asset).row(clip, seconds));
}

uint32_t bsm_blend_row(const bsm_asset* asset, uint32_t blend) {
  return static_cast<uint32_t>(view_of(asset).blend_row(blend));
}

uint64_t bsm_fingerprint(const bsm_vec3* positions, size_t vertex_count, const uint32_t* indices, size_t index_count) {
  return fingerprint(to_span<Vec3>(positions, vertex_count), {indices, index_count});
}

float bsm_radius_factor(bsm_meshlet_bound bound) { return radius_factor(bit_cast<MeshletBound>(bound)); }
float bsm_cone_sine(bsm_meshlet_bound bound) { return cone_sine(bit_cast<MeshletBound>(bound)); }
