#include <bit>
#include <cstring>

#include <boundsmith/boundsmith.h>
#include <boundsmith/boundsmith.hpp>

using namespace boundsmith;
using std::bit_cast;

namespace {

// Each C struct that is cast here has the members of its C++ twin, in order.
Asset view_of(const bsm_asset* asset) { return bit_cast<Asset>(*asset); }
Planes to_planes(const bsm_plane* planes, uint32_t count) { return {reinterpret_cast<const Plane*>(planes), count}; }
Palette from_c(const bsm_palette& palette) { return bit_cast<Palette>(palette); }

template <typename C, typename T>
const C* to_c(std::span<const T> array) {
  static_assert(sizeof(C) == sizeof(T));
  return reinterpret_cast<const C*>(array.data());
}

}  // namespace

uint32_t bsm_load(bsm_asset* asset, const void* bytes, size_t size) {
  Asset loaded;
  const Error error = loaded.load({static_cast<const std::byte*>(bytes), size});
  *asset = bit_cast<bsm_asset>(loaded);
  return static_cast<uint32_t>(error);
}

const char* bsm_describe(uint32_t error) { return describe(Error{error}); }
uint32_t bsm_mesh_count(const bsm_asset* asset) { return view_of(asset).mesh_count(); }
uint32_t bsm_instance_count(const bsm_asset* asset) { return view_of(asset).instance_count(); }
uint32_t bsm_clip_count(const bsm_asset* asset) { return view_of(asset).clip_count(); }
uint32_t bsm_skin_count(const bsm_asset* asset) { return view_of(asset).skin_count(); }

bsm_mesh bsm_get_mesh(const bsm_asset* asset, uint32_t index) {
  const Mesh mesh = view_of(asset).mesh(index);
  const auto count = [](auto array) { return static_cast<uint32_t>(array.size()); };
  // clang-format off
  return {mesh.name.data(), mesh.fingerprint, mesh.source_mesh, mesh.source_primitive, mesh.skin, mesh.flags,
          mesh.vertex_count, mesh.both_tests_count, mesh.frustum_only_count,
          count(mesh.joint_boxes), count(mesh.meshlets), count(mesh.meshlet_vertices), count(mesh.meshlet_triangles),
          count(mesh.meshlet_bounds), count(mesh.influences),
          bit_cast<bsm_box>(mesh.bind_box), bit_cast<bsm_sphere>(mesh.bind_sphere),
          to_c<bsm_joint_box>(mesh.joint_boxes), to_c<bsm_meshlet>(mesh.meshlets),
          to_c<bsm_meshlet_range>(mesh.meshlet_ranges), mesh.meshlet_vertices.data(), mesh.meshlet_triangles.data(),
          to_c<bsm_meshlet_bound>(mesh.meshlet_bounds), to_c<bsm_meshlet_bound>(mesh.any_pose_bounds),
          mesh.influence_starts.data(), to_c<bsm_influence>(mesh.influences)};
  // clang-format on
}

bsm_instance bsm_get_instance(const bsm_asset* asset, uint32_t index) {
  const Instance instance = view_of(asset).instance(index);
  return {instance.name.data(), instance.source_node, instance.mesh, bit_cast<bsm_mat4>(instance.scene_from_node)};
}

bsm_clip bsm_get_clip(const bsm_asset* asset, uint32_t index) {
  const Clip clip = view_of(asset).clip(index);
  return {clip.name.data(), clip.source_clip, clip.start_time, clip.end_time};
}

bsm_skin bsm_get_skin(const bsm_asset* asset, uint32_t index) {
  const Skin skin = view_of(asset).skin(index);
  return {skin.name.data(), static_cast<uint32_t>(skin.inverse_binds.size()), to_c<bsm_affine>(skin.inverse_binds)};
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

uint32_t bsm_find_joint(const bsm_asset* asset, uint32_t skin, const char* name) {
  return view_of(asset).find_joint(skin, name);
}

uint32_t bsm_clip_row(const bsm_asset* asset, uint32_t clip) { return static_cast<uint32_t>(view_of(asset).row(clip)); }

uint32_t bsm_clip_row_at(const bsm_asset* asset, uint32_t clip, float seconds) {
  return static_cast<uint32_t>(view_of(asset).row(clip, seconds));
}

uint64_t bsm_fingerprint(const bsm_vec3* positions, size_t vertex_count, const uint32_t* indices, size_t index_count) {
  return fingerprint({reinterpret_cast<const Vec3*>(positions), vertex_count}, {indices, index_count});
}

int bsm_mirrors(const bsm_mat4* matrix) { return mirrors(bit_cast<Mat4>(*matrix)) ? 1 : 0; }

bsm_box bsm_transform_box(const bsm_mat4* matrix, const bsm_box* box) {
  return bit_cast<bsm_box>(transform(bit_cast<Mat4>(*matrix), bit_cast<Box>(*box)));
}

bsm_box bsm_live_box(const bsm_asset* asset, uint32_t mesh, const bsm_palette* palette,
                     const bsm_mat4* entity_from_world) {
  if (entity_from_world == nullptr) return bit_cast<bsm_box>(live_box(view_of(asset).mesh(mesh), from_c(*palette)));
  return bit_cast<bsm_box>(live_box(view_of(asset).mesh(mesh), from_c(*palette), bit_cast<Mat4>(*entity_from_world)));
}

void bsm_live_boxes(const bsm_asset* asset, uint32_t mesh, const bsm_palette* palettes, size_t count, bsm_box* boxes) {
  live_boxes(view_of(asset).mesh(mesh), {reinterpret_cast<const Palette*>(palettes), count},
             {reinterpret_cast<Box*>(boxes), count});
}

bsm_box bsm_clip_box(const bsm_asset* asset, uint32_t instance, uint32_t row) {
  return bit_cast<bsm_box>(clip_box(view_of(asset).instance(instance), Row{row}));
}

bsm_sphere bsm_meshlet_sphere(const bsm_asset* asset, uint32_t mesh, uint32_t meshlet, uint32_t row,
                              const bsm_palette* palette) {
  return bit_cast<bsm_sphere>(meshlet_sphere(view_of(asset).mesh(mesh), meshlet, Row{row}, from_c(*palette)));
}

bsm_bounds bsm_make_bounds(const bsm_asset* asset, uint32_t instance, const bsm_placement* placement) {
  const Instance found = view_of(asset).instance(instance);
  return bit_cast<bsm_bounds>(make_bounds(found, view_of(asset).mesh(found.mesh), bit_cast<Placement>(*placement)));
}

void bsm_make_frustum(const bsm_mat4* clip_from_world, uint32_t depth_range, bsm_plane planes[6]) {
  const Frustum frustum = make_frustum(bit_cast<Mat4>(*clip_from_world), DepthRange{depth_range});
  std::memcpy(planes, &frustum, sizeof frustum);
}

void bsm_make_cube_frusta(const bsm_vec3* position, float near_distance, float far_distance, bsm_plane planes[36]) {
  const std::array<Frustum, 6> frusta = make_cube_frusta(bit_cast<Vec3>(*position), near_distance, far_distance);
  std::memcpy(planes, &frusta, sizeof frusta);
}

int bsm_box_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_box* box) {
  return is_outside(to_planes(planes, plane_count), bit_cast<Box>(*box)) ? 1 : 0;
}

int bsm_box_is_inside(const bsm_plane* planes, uint32_t plane_count, const bsm_box* box) {
  return is_inside(to_planes(planes, plane_count), bit_cast<Box>(*box)) ? 1 : 0;
}

int bsm_sphere_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_sphere* sphere) {
  return is_outside(to_planes(planes, plane_count), bit_cast<Sphere>(*sphere)) ? 1 : 0;
}

uint32_t bsm_cull_objects(const bsm_objects* objects, const bsm_object_view* view, uint32_t* visible, size_t capacity,
                          bsm_range range) {
  ObjectView converted = {to_planes(view->planes, view->plane_count), Strategy{view->strategy}, view->layers};
  if (view->reach != nullptr) converted.reach = bit_cast<Sphere>(*view->reach);
  return cull_objects(bit_cast<Objects>(*objects), converted, {visible, capacity}, bit_cast<Range>(range));
}

uint32_t bsm_cull_meshlets(const bsm_asset* asset, uint32_t mesh, uint32_t row, const bsm_palette* palette,
                           const bsm_meshlet_view* view, uint32_t* visible, size_t capacity, bsm_range range) {
  const MeshletView converted = {to_planes(view->planes, view->plane_count), bit_cast<Vec4>(view->eye),
                                 FrontFace{view->front_face}, view->mirrored != 0};
  return cull_meshlets(view_of(asset).mesh(mesh), Row{row}, from_c(*palette), converted, {visible, capacity},
                       bit_cast<Range>(range));
}

size_t bsm_sort_scratch_size(size_t count) { return sort_scratch_size(count); }

int bsm_sort_draws(const bsm_sort_items* items, const bsm_sort_view* view, uint64_t* scratch, size_t scratch_size,
                   uint32_t* order) {
  const size_t count = items->count;
  const SortItems converted = {{reinterpret_cast<const Vec3*>(items->centers), count},
                               {items->ids, count},
                               {items->biases, items->biases == nullptr ? 0 : count}};
  return sort_draws(converted, bit_cast<SortView>(*view), {scratch, scratch_size}, {order, count}) ? 1 : 0;
}
