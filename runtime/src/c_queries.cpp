// The C interface to bounds, culling and sorting.
#include "c_types.hpp"

#include <algorithm>

using namespace boundsmith;
using namespace boundsmith::detail;
using std::bit_cast;

static_assert(BSM_MAX_BATCH_PLANES == kMaxBatchPlanes);

namespace {

// Only what the queries read: nothing of the source, of drawing or of the classes.
Mesh from_c(const bsm_mesh& mesh) {
  return {.flags = mesh.flags,
          .bind_box = bit_cast<Box>(mesh.bind_box),
          .joint_boxes = to_span<JointBox>(mesh.joint_boxes, mesh.joint_box_count),
          .meshlets = to_span<Meshlet>(mesh.meshlets, mesh.meshlet_count),
          .meshlet_bounds = to_span<MeshletBound>(mesh.meshlet_bounds, mesh.meshlet_bound_count),
          .any_pose_bounds = to_span<MeshletBound>(mesh.any_pose_bounds, mesh.meshlet_count),
          .influence_starts = {mesh.influence_starts, mesh.influence_starts == nullptr ? 0 : mesh.meshlet_count + 1},
          .influences = to_span<Influence>(mesh.influences, mesh.influence_count),
          .live_meshlets = to_span<LiveMeshlet>(mesh.live_meshlets, mesh.live_meshlet_count),
          .live_terms = to_span<LiveTerm>(mesh.live_terms, mesh.live_term_count),
          .live_links = to_span<LiveLink>(mesh.live_links, mesh.live_link_count),
          .live_joints = to_span<LiveJoint>(mesh.live_joints, mesh.live_joint_count),
          .morph_target_count = mesh.morph_target_count,
          .table = mesh.table};
}

// Likewise.
Instance from_c(const bsm_instance& instance) {
  return {.boxes = to_span<Box>(instance.boxes, instance.box_count),
          .blend_boxes = to_span<Box>(instance.blend_boxes, instance.blend_box_count)};
}

Palette from_c(const bsm_palette& palette, const bsm_morph_weights* weights) {
  Palette converted = {palette.floats, palette.count, MatrixLayout{palette.layout}};
  if (weights != nullptr) converted.morph_weights = {weights->floats, weights->count};
  return converted;
}

}  // namespace

const bsm_meshlet_bound* bsm_meshlet_bounds(const bsm_mesh* mesh, uint32_t row) {
  return to_c<bsm_meshlet_bound>(meshlet_bounds(from_c(*mesh), Row{row}));
}

bsm_box bsm_mesh_live_box(const bsm_mesh* mesh, const bsm_palette* palette, const bsm_morph_weights* weights,
                          const bsm_mat4* entity_from_world) {
  const Mesh converted = from_c(*mesh);
  const Palette pose = from_c(*palette, weights);
  if (entity_from_world == nullptr) return bit_cast<bsm_box>(live_box(converted, pose));
  return bit_cast<bsm_box>(live_box(converted, pose, bit_cast<Mat4>(*entity_from_world)));
}

void bsm_mesh_live_boxes(const bsm_mesh* mesh, const bsm_palette* palettes, const bsm_morph_weights* weights,
                         size_t count, bsm_box* boxes) {
  constexpr size_t kAtOnce = 64;
  const Mesh converted = from_c(*mesh);
  Palette poses[kAtOnce];
  for (size_t first = 0; first < count; first += kAtOnce) {
    const size_t size = std::min(kAtOnce, count - first);
    for (size_t k = 0; k < size; ++k) {
      poses[k] = from_c(palettes[first + k], weights == nullptr ? nullptr : weights + first + k);
    }
    live_boxes(converted, {poses, size}, {reinterpret_cast<Box*>(boxes + first), size});
  }
}

bsm_sphere bsm_mesh_meshlet_sphere(const bsm_mesh* mesh, uint32_t meshlet, uint32_t row, const bsm_palette* palette,
                                   const bsm_morph_weights* weights) {
  return bit_cast<bsm_sphere>(meshlet_sphere(from_c(*mesh), meshlet, Row{row}, from_c(*palette, weights)));
}

bsm_bounds bsm_mesh_make_bounds(const bsm_mesh* mesh, const bsm_instance* instance, const bsm_placement* placement,
                                const bsm_morph_weights* weights) {
  const Placement converted = {.policy = Policy{placement->policy},
                               .world_from_local = bit_cast<Mat4>(placement->world_from_local),
                               .row = Row{placement->row},
                               .palette = from_c(placement->palette, weights)};
  return bit_cast<bsm_bounds>(make_bounds(from_c(*instance), from_c(*mesh), converted));
}

uint32_t bsm_mesh_cull_meshlets(const bsm_mesh* mesh, uint32_t row, const bsm_palette* palette,
                                const bsm_morph_weights* weights, const bsm_meshlet_view* view, uint32_t* visible,
                                size_t capacity, bsm_range range) {
  const MeshletView converted = {.planes = to_span<Plane>(view->planes, view->plane_count),
                                 .eye = bit_cast<Vec4>(view->eye),
                                 .front_face = FrontFace{view->front_face},
                                 .mirrored = view->mirrored != 0};
  return cull_meshlets(from_c(*mesh), Row{row}, from_c(*palette, weights), converted, {visible, capacity},
                       bit_cast<Range>(range));
}

bsm_box bsm_live_box(const bsm_asset* asset, uint32_t mesh, const bsm_palette* palette,
                     const bsm_mat4* entity_from_world) {
  const bsm_mesh found = bsm_get_mesh(asset, mesh);
  return bsm_mesh_live_box(&found, palette, nullptr, entity_from_world);
}

void bsm_live_boxes(const bsm_asset* asset, uint32_t mesh, const bsm_palette* palettes, size_t count, bsm_box* boxes) {
  const bsm_mesh found = bsm_get_mesh(asset, mesh);
  bsm_mesh_live_boxes(&found, palettes, nullptr, count, boxes);
}

bsm_box bsm_clip_box(const bsm_asset* asset, uint32_t instance, uint32_t row) {
  return bit_cast<bsm_box>(clip_box(view_of(asset).instance(instance), Row{row}));
}

bsm_sphere bsm_meshlet_sphere(const bsm_asset* asset, uint32_t mesh, uint32_t meshlet, uint32_t row,
                              const bsm_palette* palette) {
  const bsm_mesh found = bsm_get_mesh(asset, mesh);
  return bsm_mesh_meshlet_sphere(&found, meshlet, row, palette, nullptr);
}

bsm_bounds bsm_make_bounds(const bsm_asset* asset, uint32_t instance, const bsm_placement* placement) {
  const bsm_instance found = bsm_get_instance(asset, instance);
  const bsm_mesh mesh = bsm_get_mesh(asset, found.mesh);
  return bsm_mesh_make_bounds(&mesh, &found, placement, nullptr);
}

bsm_bounds bsm_make_box_bounds(const bsm_box* local_box, const bsm_mat4* world_from_local) {
  return bit_cast<bsm_bounds>(make_bounds(bit_cast<Box>(*local_box), bit_cast<Mat4>(*world_from_local)));
}

uint32_t bsm_cull_meshlets(const bsm_asset* asset, uint32_t mesh, uint32_t row, const bsm_palette* palette,
                           const bsm_meshlet_view* view, uint32_t* visible, size_t capacity, bsm_range range) {
  const bsm_mesh found = bsm_get_mesh(asset, mesh);
  return bsm_mesh_cull_meshlets(&found, row, palette, nullptr, view, visible, capacity, range);
}

uint32_t bsm_cull_objects(const bsm_objects* objects, const bsm_object_view* view, uint32_t* visible, size_t capacity,
                          bsm_range range) {
  ObjectView converted = {to_span<Plane>(view->planes, view->plane_count), Strategy{view->strategy}, view->layers};
  if (view->reach != nullptr) converted.reach = bit_cast<Sphere>(*view->reach);
  return cull_objects(bit_cast<Objects>(*objects), converted, {visible, capacity}, bit_cast<Range>(range));
}

size_t bsm_sort_scratch_size(size_t count) { return sort_scratch_size(count); }

int bsm_sort_draws(const bsm_sort_items* items, const bsm_sort_view* view, uint64_t* scratch, size_t scratch_size,
                   uint32_t* order) {
  const size_t count = items->count;
  const SortItems converted = {
      to_span<Vec3>(items->centers, count), {items->ids, count}, {items->biases, items->biases == nullptr ? 0 : count}};
  return sort_draws(converted, bit_cast<SortView>(*view), {scratch, scratch_size}, {order, count}) ? 1 : 0;
}
