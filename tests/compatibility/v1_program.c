/* v1_program.cpp's engine, in C99. It calls every function of version 1. */
#include <stdio.h>
#include <string.h>

#include <boundsmith/boundsmith.h>

static int failures;
#define CHECK(condition) (void)((condition) || (++failures, printf("the check on line %d failed\n", __LINE__)))

static const bsm_mat4 identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
static const bsm_range everything = {0, UINT32_MAX};

static int is_near(float a, float b) { return a - b < 0.05F && b - a < 0.05F; }

static void read_everything(const bsm_asset* asset) {
  const bsm_vec3 positions[] = {{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0}};
  const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
  const bsm_mesh cloth = bsm_get_mesh(asset, bsm_find_mesh(asset, "Cloth", 0));
  const bsm_instance window = bsm_get_instance(asset, bsm_find_instance(asset, "Window", 0));
  const bsm_clip wave = bsm_get_clip(asset, bsm_find_clip(asset, "Wave"));
  const bsm_skin rig = bsm_get_skin(asset, cloth.skin);
  CHECK(bsm_mesh_count(asset) == 2 && bsm_instance_count(asset) == 2 && bsm_clip_count(asset) == 2 &&
        bsm_skin_count(asset) == 1);
  CHECK(strcmp(cloth.name, "Cloth") == 0 && cloth.fingerprint == bsm_fingerprint(positions, 4, indices, 6));
  CHECK(cloth.joint_box_count == 2 && cloth.meshlet_count == 1 && cloth.meshlet_vertex_count == 4 &&
        cloth.meshlet_triangle_count == 2);
  CHECK(cloth.meshlet_bound_count == 7 && cloth.influence_count == 1 && cloth.both_tests_count == 1 &&
        cloth.frustum_only_count == 0);
  CHECK(cloth.joint_boxes[1].joint == 1 && cloth.meshlets[0].cone_axis.z > 0.9F &&
        cloth.meshlet_ranges[0].triangle_count == 2);
  CHECK(cloth.meshlet_bounds[1].cone_sine < 65535 && cloth.any_pose_bounds[0].cone_sine == 65535);
  CHECK(cloth.influences[cloth.influence_starts[0]].joint == 1 && is_near(cloth.bind_box.max.y, 3));
  CHECK(window.source_node == 3 && window.scene_from_node.columns[3].z == -5);
  CHECK(bsm_get_mesh(asset, window.mesh).flags == (BSM_DOUBLE_SIDED | BSM_TRANSPARENT));
  CHECK(wave.source_clip == 1 && wave.end_time == 2 && bsm_find_clip(asset, "Sit") == BSM_NOT_FOUND);
  CHECK(rig.joint_count == 2 && rig.inverse_binds[1].origin.x == -1 &&
        bsm_find_joint(asset, 0, bsm_joint_name(asset, 0, 1)) == 1);
}

static void cull_one_character(const bsm_asset* asset) {
  const float matrices[] = {1, 0, 0, 7.5F, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 7.5F, 0, 1, 0, 0, 0, 0, 1, 0};
  const bsm_palette palette = {matrices, 2, BSM_LAYOUT_ROWS_3X4};
  const uint32_t row = bsm_clip_row_at(asset, 0, 1.5F);
  const bsm_placement placement = {BSM_POLICY_CLIP, identity, row, palette};
  bsm_meshlet_view view = {NULL, 0, {8, 0, -9, 1}, BSM_FRONT_FACE_ALONG_NORMAL, 0};
  bsm_box live;
  uint32_t visible[1];
  bsm_live_boxes(asset, 0, &palette, 1, &live);
  CHECK(is_near(bsm_transform_box(&identity, &live).max.x, 9.5F) &&
        is_near(bsm_live_box(asset, 0, &palette, NULL).min.x, 7.5F));
  CHECK(is_near(bsm_live_box(asset, 0, &palette, &identity).min.x, 7.5F));
  CHECK(is_near(bsm_clip_box(asset, 0, bsm_clip_row(asset, 0)).max.x, 12));
  CHECK(is_near(bsm_make_bounds(asset, 0, &placement).world_box.min.x, 5));
  CHECK(is_near(bsm_meshlet_sphere(asset, 0, 0, BSM_ROW_ANY_POSE, &palette).center.x, 8.5F));
  CHECK(bsm_cull_meshlets(asset, 0, row, &palette, &view, visible, 1, everything) == 0);
  view.mirrored = !bsm_mirrors(&identity);
  CHECK(bsm_cull_meshlets(asset, 0, row, &palette, &view, visible, 1, everything) == 1);
  CHECK(bsm_cull_meshlets(asset, 0, BSM_ROW_ALL_CLIPS, &palette, &view, visible, 0, everything) == BSM_BAD_ARGUMENTS);
}

static void cull_and_sort_objects(void) {
  const float low[] = {5, 0}, high[] = {6, 0.5F};
  const bsm_box box = {{0, 0, 0}, {0.5F, 0.5F, 0.5F}};
  const bsm_sphere sphere = {{3, 0, 0}, 1};
  const bsm_vec3 centers[] = {{0, 0, -1}, {0, 0, -2}};
  const uint32_t ids[] = {10, 20};
  bsm_plane planes[36];
  const bsm_objects objects = {2, {low, low, low}, {high, high, high}, {NULL, NULL, NULL}, NULL, NULL, NULL};
  const bsm_object_view view = {planes, 6, BSM_STRATEGY_BOX, 0, NULL};
  const bsm_sort_items items = {2, centers, ids, NULL};
  const bsm_sort_view sort_view = {{0, 0, 0}, {0, 0, -1}, BSM_SORT_KEY_DISTANCE, BSM_SORT_ORDER_BACK_TO_FRONT};
  uint64_t scratch[16];
  uint32_t order[2];
  bsm_make_cube_frusta(&box.min, 0.1F, 100, planes);
  CHECK(!bsm_sphere_is_outside(planes, 6, &sphere) && bsm_sphere_is_outside(planes + 6, 6, &sphere));
  bsm_make_frustum(&identity, BSM_DEPTH_MINUS_ONE_TO_ONE, planes);
  CHECK(bsm_box_is_inside(planes, 6, &box) && !bsm_box_is_outside(planes, 6, &box));
  CHECK(bsm_cull_objects(&objects, &view, order, 2, everything) == 1 && order[0] == 1);
  CHECK(bsm_sort_scratch_size(2) <= 16 && bsm_sort_draws(&items, &sort_view, scratch, 16, order) && order[0] == 1);
}

int main(int argc, char** argv) {
  static uint64_t bytes[1024];
  FILE* file = fopen(argv[argc - 1], "rb");
  bsm_asset asset;
  if (file == NULL) return 1;
  const uint32_t error = bsm_load(&asset, bytes, fread(bytes, 1, sizeof bytes, file));
  fclose(file);
  puts(bsm_describe(error));
  if (error != BSM_ERROR_NONE) return 1;
  read_everything(&asset);
  cull_one_character(&asset);
  cull_and_sort_objects();
  return failures != 0;
}
