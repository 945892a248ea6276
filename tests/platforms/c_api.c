/* c_api flag.bounds VERSION: the C header against known values. engine.sh says how the file is cooked.
 *
 * The flag spans 2 by 1 from the origin, faces +Z, and has two joints. Its one morph target raises it by up to 1. */
#include <math.h>
#include <string.h>

#include "read_file.h"

static int failures;

static void check(int passed, int line, const char* text) {
  if (passed) return;
  fprintf(stderr, "c_api.c:%d: %s\n", line, text);
  ++failures;
}
#define CHECK(condition) check((condition) != 0, __LINE__, #condition)

static int is_near(float value, float expected) { return value > expected - 0.01F && value < expected + 0.01F; }

static const bsm_mat4 kIdentity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
static const bsm_mat4 kMoved = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {10, 0, 0, 1}}};
/* 45 degrees about Z, which makes the cube a diamond. */
static const bsm_mat4 kTurned = {{{0.7071F, 0.7071F, 0, 0}, {-0.7071F, 0.7071F, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
static const bsm_box kCube = {{-1, -1, -1}, {1, 1, 1}};
static const bsm_range kEverything = {0, UINT32_MAX};
static const float kPadding = 0.25F;

static void reports_its_version(const char* expected) {
  char text[40];
  const unsigned version = bsm_version();
  snprintf(text, sizeof text, "%u.%u.%u", version / 10000, version / 100 % 100, version % 100);
  CHECK(strcmp(text, expected) == 0);
  CHECK(version == BSM_VERSION);
}

static void reads_settings(const bsm_asset* asset) {
  const bsm_settings settings = bsm_get_settings(asset);
  CHECK(bsm_format_version(asset) == BSM_FORMAT_VERSION);
  CHECK(settings.method == BSM_METHOD_CHORD && settings.max_influences == 3);
  CHECK(settings.position_margin == 0.001F && settings.angle_margin_degrees == 0.125F);
  CHECK(settings.morph_weight_min == -1 && settings.morph_weight_max == 2);
  CHECK(settings.class_radius_factor == 9 && settings.class_cone_degrees == 80);
  CHECK(settings.max_vertices == 32 && settings.max_triangles == 48 && settings.padding == kPadding);
}

static void reads_clips_and_blends(const bsm_asset* asset) {
  const uint32_t march = bsm_find_clip(asset, "March"), wave = bsm_find_clip(asset, "Wave");
  const bsm_clip clip = bsm_get_clip(asset, wave), added = bsm_get_clip(asset, bsm_find_clip(asset, "stroll"));
  CHECK(clip.slice_count == 2 && clip.slice_starts[1] == 1 && strcmp(clip.alias, "") == 0);
  CHECK(strcmp(added.name, "Amble") == 0 && strcmp(added.alias, "stroll") == 0);
  CHECK(bsm_clip_row_at(asset, wave, 1.5F) == bsm_clip_row_at(asset, wave, 0.5F) + 1);
  CHECK(bsm_clip_row_at(asset, wave, INFINITY) == bsm_clip_row_at(asset, wave, 1.5F));
  CHECK(bsm_clip_row_at(asset, wave, NAN) == bsm_clip_row(asset, wave));

  CHECK(bsm_blend_count(asset) == 2 && bsm_find_blend(asset, "rest") == BSM_NOT_FOUND);
  const uint32_t parade = bsm_find_blend(asset, "parade"), still = bsm_find_blend(asset, "still");
  const bsm_blend blend = bsm_get_blend(asset, parade);
  CHECK(strcmp(blend.name, "parade") == 0 && blend.clip_count == 2 && blend.clips[0] == march &&
        blend.clips[1] == wave);
  CHECK(bsm_get_blend(asset, 2).clip_count == 0 && bsm_blend_row(asset, 2) == BSM_ROW_ANY_POSE);

  const uint32_t flag = bsm_find_instance(asset, "Flag", 0);
  const bsm_instance instance = bsm_get_instance(asset, flag);
  const bsm_box any = bsm_clip_box(asset, flag, BSM_ROW_ANY_BLEND);
  const bsm_box waving = bsm_clip_box(asset, flag, bsm_blend_row(asset, still));
  CHECK(instance.box_count == 1 + 3 + 3 * 2 && instance.blend_box_count == 3);
  CHECK(any.max.x == instance.blend_boxes[0].max.x && waving.max.x == instance.blend_boxes[1 + still].max.x);
  CHECK(bsm_clip_box(asset, flag, bsm_clip_row(asset, wave)).max.y == instance.boxes[1 + wave].max.y);
  CHECK(isfinite(any.max.x) && !bsm_box_contains(&waving, &any.max));

  const bsm_skin skin = bsm_get_skin(asset, 0);
  CHECK(skin.scene_from_skeleton.columns[3].z == 7);
  CHECK(bsm_to_mat4(&skin.inverse_binds[1]).columns[3].x == -1);
}

static void reads_meshlets(const bsm_mesh* mesh) {
  CHECK(mesh->meshlet_count == 1 && mesh->live_meshlet_count == 1 && mesh->morph_target_count == 1);
  CHECK(mesh->live_joint_count == 2 && mesh->live_joints[0].joint + mesh->live_joints[1].joint == 1);
  CHECK(mesh->live_link_count == 1 && mesh->live_links[0].from + mesh->live_links[0].to == 1);
  CHECK(mesh->live_term_count == 1 && mesh->live_terms[0].link == 0 && mesh->live_terms[0].weight <= 1);
  CHECK(mesh->live_meshlets[0].radius > 1 && mesh->live_meshlets[0].term_count == 1);
  CHECK(bsm_meshlet_bounds(mesh, 2) == mesh->meshlet_bounds + 2 && bsm_meshlet_bounds(mesh, BSM_ROW_ANY_BLEND) == NULL);
  const bsm_meshlet_bound bound = {0x4000, 0xFFFF};
  CHECK(bsm_radius_factor(bound) == 2 && is_near(bsm_cone_sine(bound), 1));
}

static void uses_morph_weights(const bsm_asset* asset, const bsm_mesh* mesh) {
  enum { kCrowd = 70 }; /* More than are converted at once. */
  const bsm_mat4 matrices[] = {kIdentity, kIdentity};
  const bsm_palette palette = {&matrices[0].columns[0].x, 2, BSM_LAYOUT_COLUMNS_4X4};
  const float half = 0.5F;
  const bsm_morph_weights weights = {&half, 1};
  const float top = 1.5F + kPadding, top_of_range = 3 + kPadding;
  CHECK(is_near(bsm_mesh_live_box(mesh, &palette, NULL, NULL).max.y, top_of_range));
  CHECK(is_near(bsm_mesh_live_box(mesh, &palette, &weights, NULL).max.y, top));
  const bsm_box moved = bsm_mesh_live_box(mesh, &palette, &weights, &kMoved);
  CHECK(is_near(moved.max.x, 12 + kPadding) && is_near(moved.max.y, top));

  bsm_palette palettes[kCrowd];
  bsm_morph_weights each[kCrowd];
  bsm_box boxes[kCrowd];
  for (uint32_t i = 0; i < kCrowd; ++i) {
    palettes[i] = palette;
    each[i] = (bsm_morph_weights){&half, i % 3 == 0 ? 1 : 0};
  }
  bsm_mesh_live_boxes(mesh, palettes, each, kCrowd, boxes);
  for (uint32_t i = 0; i < kCrowd; ++i) CHECK(is_near(boxes[i].max.y, i % 3 == 0 ? top : top_of_range));

  const bsm_instance instance = bsm_get_instance(asset, bsm_find_instance(asset, "Flag", 0));
  const bsm_placement placement = {BSM_POLICY_LIVE_JOINTS, kMoved, BSM_ROW_ANY_POSE, palette};
  const bsm_bounds bounds = bsm_mesh_make_bounds(mesh, &instance, &placement, &weights);
  CHECK(is_near(bounds.world_box.max.x, 12 + kPadding) && is_near(bounds.world_box.max.y, top));

  /* A plane between the tops of the two spheres tells whether culling read the weights. */
  const bsm_sphere tight = bsm_mesh_meshlet_sphere(mesh, 0, BSM_ROW_ANY_POSE, &palette, &weights);
  const bsm_sphere loose = bsm_mesh_meshlet_sphere(mesh, 0, BSM_ROW_ANY_POSE, &palette, NULL);
  const bsm_plane above = {{0, 1, 0}, -(tight.center.y + tight.radius + loose.center.y + loose.radius) / 2};
  const bsm_meshlet_view view = {&above, 1, {0, 0, 0, 1}, BSM_FRONT_FACE_BOTH, 0};
  uint32_t visible[1];
  CHECK(bsm_mesh_cull_meshlets(mesh, BSM_ROW_ANY_POSE, &palette, &weights, &view, visible, 1, kEverything) == 0);
  CHECK(bsm_mesh_cull_meshlets(mesh, BSM_ROW_ANY_POSE, &palette, NULL, &view, visible, 1, kEverything) == 1);
}

static void culls_the_back_of_a_mesh_made_single_sided(const bsm_asset* asset) {
  bsm_mesh glass = bsm_get_mesh(asset, bsm_find_mesh(asset, "Glass", 0));
  const bsm_palette palette = {&kIdentity.columns[0].x, 1, BSM_LAYOUT_COLUMNS_4X4};
  const bsm_meshlet_view behind = {NULL, 0, {1, 0.5F, -20, 1}, BSM_FRONT_FACE_ALONG_NORMAL, 0};
  uint32_t visible[1];
  CHECK(bsm_mesh_cull_meshlets(&glass, BSM_ROW_ALL_CLIPS, &palette, NULL, &behind, visible, 1, kEverything) == 1);
  glass.flags &= ~(uint32_t)BSM_DOUBLE_SIDED;
  CHECK(bsm_mesh_cull_meshlets(&glass, BSM_ROW_ALL_CLIPS, &palette, NULL, &behind, visible, 1, kEverything) == 0);
}

static void tests_shapes(void) {
  const bsm_box corner = {{0.9F, 0.9F, 0}, {3, 2, 1}}, far_box = bsm_transform_box(&kMoved, &kCube);
  const bsm_sphere ball = {{1, 1, 0}, 0.25F}, far_ball = bsm_transform_sphere(&kMoved, &ball), big = {{0, 0, 0}, 1.25F};
  const bsm_oriented_box diamond = {kCube, kTurned}, at_corner = {corner, kIdentity}, cube = {kCube, kIdentity};
  const bsm_vec3 tip = {1.3F, 0, 0};
  CHECK(far_ball.center.x == 11 && is_near(far_ball.radius, 0.25F) && is_near(bsm_box_center(&far_box).x, 10));
  CHECK(bsm_merge_boxes(&kCube, &corner).max.x == 3 && bsm_merge_boxes(&kCube, &corner).min.x == -1);
  CHECK(is_near(bsm_make_box_bounds(&kCube, &kMoved).world_sphere.center.x, 10));
  CHECK(bsm_box_overlaps_box(&kCube, &corner) && !bsm_box_overlaps_box(&kCube, &far_box));
  CHECK(bsm_box_overlaps_sphere(&kCube, &ball) && !bsm_box_overlaps_sphere(&kCube, &far_ball));
  CHECK(bsm_sphere_overlaps_sphere(&big, &ball) && !bsm_sphere_overlaps_sphere(&big, &far_ball));
  CHECK(bsm_oriented_box_overlaps_sphere(&cube, &ball) && !bsm_oriented_box_overlaps_sphere(&diamond, &ball));
  CHECK(bsm_oriented_box_overlaps_oriented_box(&cube, &at_corner));
  CHECK(!bsm_oriented_box_overlaps_oriented_box(&diamond, &at_corner));
  CHECK(bsm_oriented_box_contains(&diamond, &tip) && !bsm_oriented_box_contains(&cube, &tip));
  CHECK(bsm_box_contains(&corner, &ball.center) && !bsm_box_contains(&kCube, &tip));
  CHECK(bsm_sphere_contains(&ball, &corner.min) && !bsm_sphere_contains(&big, &tip));

  const bsm_plane right = {{1, 0, 0}, -1.2F}, left = {{-1, 0, 0}, 1.2F};
  CHECK(bsm_oriented_box_is_outside(&right, 1, &cube) && !bsm_oriented_box_is_outside(&right, 1, &diamond));
  CHECK(bsm_oriented_box_is_inside(&left, 1, &cube) && !bsm_oriented_box_is_inside(&left, 1, &diamond));
  CHECK(bsm_sphere_is_inside(&right, 1, &far_ball) && !bsm_sphere_is_inside(&right, 1, &ball));
}

static void fits_a_light(void) {
  const bsm_box boxes[] = {kCube, {{4, 0, 0}, {5, 7, 1}}};
  const bsm_vec3 down = {0, -1, 0};
  const bsm_sphere overhead = {{0, 100, 0}, 0}, within = {{4.5F, 6, 0}, 0};
  const bsm_light_volume volume = bsm_fit_directional_light(&down, boxes, 2);
  bsm_plane planes[6];
  bsm_make_light_frustum(&volume, planes);
  CHECK(is_near(volume.box.max.z - volume.box.min.z, 8) && bsm_sphere_is_inside(planes, 6, &within));
  CHECK(bsm_sphere_is_outside(planes, 6, &overhead) && !bsm_sphere_is_outside(planes, 5, &overhead));
}

/* What fast math gets wrong. The camera's far plane is infinite, so its normal has no length. */
static void keeps_what_is_in_view_or_uncertain(void) {
  const bsm_mat4 reversed = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0, -1}, {0, 0, 0.1F, 0}}};
  bsm_plane planes[6];
  bsm_make_frustum(&reversed, BSM_DEPTH_ONE_TO_ZERO, planes);
  enum { kCount = 67 }; /* Whole vectors, and some over. */
  float low[kCount], high[kCount], near_z[kCount], far_z[kCount];
  uint32_t visible[kCount], expected = 0;
  for (int i = 0; i < kCount; ++i) {
    const float lows[] = {-1, NAN, -INFINITY, 50}, highs[] = {1, 51, INFINITY, 51};
    low[i] = lows[i % 4];
    high[i] = highs[i % 4];
    near_z[i] = -4;
    far_z[i] = -5;
    const bsm_box box = {{low[i], low[i], far_z[i]}, {high[i], high[i], near_z[i]}};
    CHECK(bsm_box_is_outside(planes, 6, &box) == (i % 4 == 3));
    expected += i % 4 == 3 ? 0 : 1;
  }
  const bsm_objects objects = {.count = kCount, .box_min = {low, low, far_z}, .box_max = {high, high, near_z}};
  const bsm_object_view view = {planes, 6, BSM_STRATEGY_BOX, 0, NULL};
  CHECK(bsm_cull_objects(&objects, &view, visible, kCount, kEverything) == expected);
}

static void an_empty_asset_gives_empty_results(void) {
  const bsm_asset empty = {NULL};
  const bsm_mesh mesh = bsm_get_mesh(&empty, 0);
  const bsm_palette palette = {&kIdentity.columns[0].x, 1, BSM_LAYOUT_COLUMNS_4X4};
  CHECK(bsm_blend_count(&empty) == 0 && strcmp(bsm_get_blend(&empty, 0).name, "") == 0);
  CHECK(strcmp(bsm_get_clip(&empty, 0).alias, "") == 0 && bsm_meshlet_bounds(&mesh, BSM_ROW_ALL_CLIPS) == NULL);
  CHECK(bsm_mesh_live_box(&mesh, &palette, NULL, NULL).max.x == INFINITY);
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const bsm_asset asset = read_asset(argv[1]);
  const bsm_mesh cloth = bsm_get_mesh(&asset, bsm_find_mesh(&asset, "Cloth", 0));
  reports_its_version(argv[2]);
  reads_settings(&asset);
  reads_clips_and_blends(&asset);
  reads_meshlets(&cloth);
  uses_morph_weights(&asset, &cloth);
  culls_the_back_of_a_mesh_made_single_sided(&asset);
  tests_shapes();
  fits_a_light();
  keeps_what_is_in_view_or_uncertain();
  an_empty_asset_gives_empty_results();
  return failures == 0 ? 0 : 1;
}
