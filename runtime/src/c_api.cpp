#include <algorithm>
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
Palette from_c(const bsm_palette& palette) { return {palette.floats, palette.count, MatrixLayout{palette.layout}}; }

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
  return {.name = mesh.name.data(),
          .fingerprint = mesh.fingerprint,
          .source_mesh = mesh.source_mesh,
          .source_primitive = mesh.source_primitive,
          .skin = mesh.skin,
          .flags = mesh.flags,
          .vertex_count = mesh.vertex_count,
          .both_tests_count = mesh.both_tests_count,
          .frustum_only_count = mesh.frustum_only_count,
          .joint_box_count = count(mesh.joint_boxes),
          .meshlet_count = count(mesh.meshlets),
          .meshlet_vertex_count = count(mesh.meshlet_vertices),
          .meshlet_triangle_count = count(mesh.meshlet_triangles),
          .meshlet_bound_count = count(mesh.meshlet_bounds),
          .influence_count = count(mesh.influences),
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
          .influences = to_c<bsm_influence>(mesh.influences)};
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
  constexpr size_t kAtOnce = 64;
  const Mesh found = view_of(asset).mesh(mesh);
  Palette converted[kAtOnce];
  for (size_t first = 0; first < count; first += kAtOnce) {
    const size_t size = std::min(kAtOnce, count - first);
    std::transform(palettes + first, palettes + first + size, converted, from_c);
    live_boxes(found, {converted, size}, {reinterpret_cast<Box*>(boxes + first), size});
  }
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
  const Placement converted = {.policy = Policy{placement->policy},
                               .world_from_local = bit_cast<Mat4>(placement->world_from_local),
                               .row = Row{placement->row},
                               .palette = from_c(placement->palette)};
  return bit_cast<bsm_bounds>(make_bounds(found, view_of(asset).mesh(found.mesh), converted));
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
