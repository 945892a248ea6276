// An engine written against version 1 of the C++ API, run on a version 1 file: a flag that marches ten metres along X
// and waves, and a window five metres behind it.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>
#include <vector>

#include <boundsmith/boundsmith.hpp>

namespace bs = boundsmith;

namespace {

int failures = 0;

void check(bool holds, int line) {
  if (!holds) std::cerr << "the check on line " << line << " failed\n";
  failures += holds ? 0 : 1;
}
#define CHECK(condition) check(condition, __LINE__)

bool is_near(float a, float b) { return std::abs(a - b) < 0.05F; }

void read_everything(const bs::Asset& asset) {
  CHECK(asset.format_version() == 1 && bs::kFormatVersion >= 1);
  CHECK(asset.mesh_count() == 2 && asset.instance_count() == 2 && asset.clip_count() == 2 && asset.skin_count() == 1);
  const bs::CookSettings settings = asset.settings();
  CHECK(settings.method == bs::Method::kChord && settings.max_influences == 4 && settings.position_margin > 0);
  CHECK(settings.angle_margin_degrees == 0.125F && settings.morph_weight_min == 0 && settings.morph_weight_max == 2);
  CHECK(settings.class_radius_factor == 2.5F && settings.class_cone_degrees == 60);
  CHECK(settings.max_vertices == 32 && settings.max_triangles == 48);

  const bs::Mesh cloth = asset.mesh(asset.find_mesh("Cloth"));
  const bs::Vec3 positions[] = {{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0}};
  const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
  CHECK(cloth.fingerprint == bs::fingerprint(positions, indices) && cloth.vertex_count == 4);
  CHECK(cloth.name == "Cloth" && cloth.source_mesh == 0 && cloth.source_primitive == 0 && cloth.skin == 0);
  CHECK((cloth.flags & (bs::kAlphaMasked | bs::kTransmissive)) == 0 &&
        asset.mesh(1).flags == (bs::kDoubleSided | bs::kTransparent));
  CHECK(is_near(cloth.bind_box.max.y, 3) && cloth.bind_sphere.radius > 1.5F);
  CHECK(cloth.joint_boxes[1].joint == 1 && cloth.joint_boxes[1].center.x == 2 &&
        is_near(cloth.joint_boxes[1].half_size.y, 1.5F));
  const bs::Meshlet meshlet = cloth.meshlets[0];
  const bs::MeshletRange range = cloth.meshlet_ranges[0];
  CHECK(is_near(meshlet.center.x, 1) && meshlet.radius > 1.1F && meshlet.cone_axis.z > 0.9F && meshlet.joint == 0);
  CHECK(range.first_vertex + range.vertex_count == cloth.meshlet_vertices.size());
  CHECK(range.first_triangle + range.triangle_count == cloth.meshlet_triangles.size());
  const bs::Influence influence = cloth.influences[cloth.influence_starts[0]];
  CHECK(influence.joint == 1 && influence.max_weight >= 1 && influence.center.x == 2 && influence.radius > 1);
  CHECK(cloth.meshlet_bounds.size() == 7 && bs::cone_sine(cloth.any_pose_bounds[0]) == 1);
  CHECK(bs::radius_factor(bs::meshlet_bounds(cloth, asset.row(1))[0]) > 1.5F);
  CHECK(cloth.both_tests_count == 1 && cloth.frustum_only_count == 0);

  const bs::Instance window = asset.instance(asset.find_instance("Window"));
  CHECK(window.name == "Window" && window.source_node == 3 && window.mesh == 1 && window.boxes.size() == 7);
  CHECK(window.scene_from_node.columns[3].z == -5 && asset.mesh(window.mesh).skin == bs::kNotFound);
  const bs::Clip wave = asset.clip(asset.find_clip("Wave"));
  CHECK(wave.name == "Wave" && wave.source_clip == 1 && wave.start_time == 0 && wave.end_time == 2 &&
        wave.slice_starts[1] == 1);
  CHECK(asset.skin(0).name == "Rig" && asset.joint_name(0, 0) == "Pole" && asset.find_joint(0, "Tip") == 1);
  CHECK(bs::to_mat4(asset.skin(0).inverse_binds[1]).columns[3].x == -1);
}

void cull_one_character(const bs::Asset& asset) {
  const bs::Instance flag = asset.instance(0);
  const bs::Mesh mesh = asset.mesh(flag.mesh);
  const bs::Row row = asset.row(asset.find_clip("March"), 1.5F);
  bs::Mat4 moved;
  moved.columns[3] = {7.5F, 0, 0, 1};
  const std::vector<bs::Mat4> matrices(2, moved);
  const bs::Palette palette = bs::to_palette(matrices);
  CHECK(palette.layout == bs::MatrixLayout::kColumns4x4 && palette.count == 2 && palette.floats != nullptr);

  bs::Box live[1];
  bs::live_boxes(mesh, {&palette, 1}, live);
  CHECK(is_near(live[0].max.x, 9.5F) && is_near(bs::live_box(mesh, palette).min.x, 7.5F));
  CHECK(is_near(bs::live_box(mesh, palette, moved).min.x, 15) && is_near(bs::clip_box(flag, row).min.x, 5));
  CHECK(is_near(bs::meshlet_sphere(mesh, 0, bs::Row::kAnyPose, palette).center.x, 8.5F));
  const bs::Bounds bounds = bs::make_bounds(
      flag, mesh, {.policy = bs::Policy::kClip, .world_from_local = moved, .row = row, .palette = palette});
  CHECK(is_near(bounds.local_box.max.x, 12) && is_near(bounds.world_box.max.x, 19.5F) &&
        is_near(bounds.world_sphere.center.x, 16));
  CHECK(bs::make_bounds(bs::kUnboundedBox, moved).world_sphere.radius == bs::kInfinity);

  uint32_t visible[1];
  bs::MeshletView view = {
      .planes = {}, .eye = {8, 0, 9, 1}, .front_face = bs::FrontFace::kAlongNormal, .mirrored = false};
  CHECK(bs::cull_meshlets(mesh, row, palette, view, visible, bs::Range{.first = 0, .count = 1}) == 1);
  view.eye.z = -9;
  CHECK(bs::cull_meshlets(mesh, row, palette, view, visible) == 0);
  CHECK(bs::cull_meshlets(mesh, bs::Row::kAllClips, palette, view, {}) == bs::kBadArguments);
}

void cull_and_sort_objects() {
  const bs::Frustum frustum = bs::make_frustum(bs::Mat4(), bs::DepthRange::kMinusOneToOne);
  const float low[] = {5, 0}, high[] = {6, 0.5F};
  const bs::Objects objects = {.count = 2, .box_min = {low, low, low}, .box_max = {high, high, high}};
  uint32_t order[2];
  CHECK(bs::cull_objects(objects, {.planes = bs::without_near(frustum), .strategy = bs::Strategy::kBox}, order) == 1 &&
        order[0] == 1);

  const bs::Box box = {{0, 0, 0}, {0.5F, 0.5F, 0.5F}};
  const bs::Sphere sphere = {{3, 0, 0}, 1};
  const bs::OrientedBox oriented = {.box = box, .world_from_box = {}};
  CHECK(bs::is_inside(frustum, box) && bs::is_inside(frustum, oriented) && bs::is_outside(frustum, sphere));
  CHECK(!bs::overlaps(box, sphere) && bs::overlaps(oriented, oriented) && !bs::mirrors(bs::Mat4()));
  CHECK(bs::contains(bs::merge(box, bs::transform(bs::Mat4(), box)), bs::center(box)));
  CHECK(bs::is_inside(bs::make_cube_frusta({}, 0.1F, bs::kInfinity)[0], sphere));
  const bs::LightVolume light = bs::fit_directional_light({0, 0, -1}, {&box, 1});
  CHECK(is_near(light.box.max.z, 0.5F) && !bs::mirrors(light.light_from_world) &&
        bs::is_outside(bs::make_frustum(light), sphere));

  const bs::Vec3 centers[] = {{0, 0, -1}, {0, 0, -2}};
  const uint32_t ids[] = {10, 20};
  uint64_t scratch[bs::sort_scratch_size(2)];
  const bs::SortView view = {
      .eye = {}, .forward = {0, 0, -1}, .key = bs::SortKey::kViewDepth, .order = bs::SortOrder::kBackToFront};
  CHECK(bs::sort_draws({.centers = centers, .ids = ids, .biases = {}}, view, scratch, order) && order[0] == 1);
}

}  // namespace

int main(int argc, char** argv) {
  std::ifstream file(argv[argc - 1], std::ios::binary);
  const std::vector<char> bytes(std::istreambuf_iterator<char>{file}, {});
  bs::Asset asset;
  const bs::Error error = asset.load(std::as_bytes(std::span(bytes)));
  std::cout << bs::describe(error) << '\n';
  if (error != bs::Error::kNone) return 1;
  read_everything(asset);
  cull_one_character(asset);
  cull_and_sort_objects();
  return std::min(failures, 1);
}
