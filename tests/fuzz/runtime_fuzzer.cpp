// Loads the input as a .bounds file, and then calls every query.
#include <cstdlib>
#include <vector>

#include <boundsmith/boundsmith.h>
#include <boundsmith/boundsmith.hpp>

namespace {

using namespace boundsmith;

volatile size_t sink;  // Makes the reads happen.

template <typename Items>
void touch(const Items& items) {
  for (const std::byte byte : std::as_bytes(std::span(items))) sink = static_cast<size_t>(byte);
}

std::vector<Row> rows_of(const Asset& asset) {
  std::vector<Row> rows = {Row::kAllClips, Row::kAnyPose, Row{1000}, Row::kAnyBlend, asset.blend_row(0)};
  touch(asset.blend(asset.find_blend(asset.blend(0).name)).clips);
  for (uint32_t clip = 0; clip <= asset.clip_count() && clip < 4; ++clip) {
    touch(asset.clip(clip).slice_starts);
    sink = asset.find_clip(asset.clip(clip).name);
    rows.insert(rows.end(), {asset.row(clip), asset.row(clip, 0.5F), asset.row(clip, kInfinity)});
  }
  return rows;
}

void query_mesh(const Mesh& mesh, Row row, const Palette& palette, const Frustum& frustum) {
  touch(meshlet_bounds(mesh, row));
  std::vector<uint32_t> visible(mesh.meshlets.size());
  const uint32_t count = cull_meshlets(mesh, row, palette, {frustum, {0, 0, 3, 1}, FrontFace::kAlongNormal}, visible);
  if (count > visible.size()) std::abort();
  for (const uint32_t m : std::span(visible).first(count)) {
    sink = is_outside(frustum, meshlet_sphere(mesh, m, row, palette)) ? 1 : 0;
    // What an engine reads to draw it.
    const MeshletRange& range = mesh.meshlet_ranges[m];
    for (const uint32_t corners : mesh.meshlet_triangles.subspan(range.first_triangle, range.triangle_count)) {
      for (const int shift : {0, 8, 16}) {
        if (mesh.meshlet_vertices[range.first_vertex + (corners >> shift & 0xFF)] >= mesh.vertex_count) std::abort();
      }
    }
  }
}

void cull_and_sort(const Bounds& bounds, const Frustum& frustum) {
  const Vec3 &low = bounds.world_box.min, &high = bounds.world_box.max, &middle = bounds.world_sphere.center;
  const Objects objects = {1,
                           {&low.x, &low.y, &low.z},
                           {&high.x, &high.y, &high.z},
                           {&middle.x, &middle.y, &middle.z},
                           &bounds.world_sphere.radius};
  uint32_t index[1] = {}, order[1];
  uint64_t scratch[2];
  sink = cull_objects(objects, {frustum, Strategy::kSphereFirst, 1, {{}, 5}}, index);
  if (!sort_draws({{&middle, 1}, index}, {}, scratch, order)) std::abort();
  const OrientedBox oriented = {bounds.local_box, {}};
  sink = is_inside(make_frustum(fit_directional_light(middle, {&bounds.world_box, 1})), oriented) ||
         overlaps(oriented, oriented) || overlaps(oriented, bounds.world_sphere);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  Asset asset;
  bsm_asset c_asset;
  const Error error = asset.load(std::as_bytes(std::span(data, size)));
  if (bsm_load(&c_asset, data, size) != static_cast<uint32_t>(error)) std::abort();
  sink = asset.settings().max_influences + asset.format_version();
  for (uint32_t skin = 0; skin <= asset.skin_count(); ++skin) {
    touch(asset.skin(skin).name);
    touch(asset.skin(skin).inverse_binds);
    sink = asset.find_joint(skin, asset.joint_name(skin, 1));
  }
  const Frustum frustum = make_frustum(Mat4(), DepthRange::kMinusOneToOne);
  for (uint32_t i = 0; i <= asset.instance_count() && i < 8; ++i) {
    const Instance instance = asset.instance(i);
    const Mesh mesh = asset.mesh(instance.mesh);
    sink = asset.find_instance(instance.name) + asset.find_mesh(mesh.name) +
           bsm_find_mesh(&c_asset, bsm_get_mesh(&c_asset, i).name, 0);
    // No longer than it must be, so that a read beyond it is caught.
    std::vector<Mat4> matrices(mesh.skin == kNotFound ? 1 : mesh.joint_boxes.back().joint + 1,
                               instance.scene_from_node);
    for (size_t j = 0; j < matrices.size() && mesh.skin != kNotFound; ++j)
      matrices[j] = to_mat4(asset.skin(mesh.skin).inverse_binds[j]);
    const std::vector<float> weights(mesh.morph_target_count, 0.5F);
    std::vector<Palette> palettes(6, to_palette(matrices));
    palettes[5] = to_palette(matrices, weights);
    std::vector<Box> boxes(6, live_box(mesh, palettes[0], instance.scene_from_node));
    live_boxes(mesh, palettes, boxes);
    for (const Row row : rows_of(asset)) {
      query_mesh(mesh, row, palettes[0], frustum);
      query_mesh(mesh, row, palettes[5], frustum);
      for (const Policy policy : {Policy::kLiveJoints, Policy::kClip, Policy::kBindPose, Policy::kNeverCull})
        cull_and_sort(make_bounds(instance, mesh, {policy, instance.scene_from_node, row, palettes[5]}), frustum);
    }
  }
  return 0;
}
