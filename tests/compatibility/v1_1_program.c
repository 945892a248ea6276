/* An engine in C99 that calls every function that release 1.1 added. It runs on the file that v1_1_program.cpp does. */
#include <stdio.h>
#include <string.h>

#include <boundsmith/boundsmith.h>

static int failures;
#define CHECK(condition) (void)((condition) || (++failures, printf("the check on line %d failed\n", __LINE__)))

static const bsm_mat4 identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
static const bsm_range everything = {0, UINT32_MAX};

static int is_near(float a, float b) { return a - b < 0.1F && b - a < 0.1F; }

static void read_what_is_new(const bsm_asset* asset) {
  const bsm_settings settings = bsm_get_settings(asset);
  const uint32_t march = bsm_find_blend(asset, "march");
  const bsm_blend blend = bsm_get_blend(asset, march);
  const bsm_mesh cloth = bsm_get_mesh(asset, 0);
  const bsm_instance flag = bsm_get_instance(asset, 0);
  const bsm_clip clip = bsm_get_clip(asset, 0);
  const bsm_skin rig = bsm_get_skin(asset, 0);
  const bsm_meshlet_bound* bounds = bsm_meshlet_bounds(&cloth, bsm_clip_row(asset, 0));
  CHECK(bsm_version() == BSM_VERSION && bsm_format_version(asset) <= BSM_FORMAT_VERSION);
  CHECK(settings.method == BSM_METHOD_CHORD && settings.padding == 0.015625F && settings.max_vertices == 64);
  CHECK(bsm_blend_count(asset) == 2 && strcmp(blend.name, "march") == 0 && blend.clip_count == 1 && !blend.clips[0]);
  CHECK(flag.blend_box_count == 3 && flag.blend_boxes[0].max.y == bsm_clip_box(asset, 0, BSM_ROW_ANY_BLEND).max.y);
  CHECK(flag.box_count == 3 && flag.boxes[1].max.x <= bsm_clip_box(asset, 0, bsm_blend_row(asset, march)).max.x);
  CHECK(clip.slice_count == 0 && clip.alias[0] == 0);
  CHECK(rig.scene_from_skeleton.columns[0].x == 1 && bsm_to_mat4(&rig.inverse_binds[1]).columns[3].x == -1);
  CHECK(bounds != NULL && bsm_radius_factor(bounds[0]) > 0.5F && bsm_cone_sine(bounds[0]) < 1);
  CHECK(cloth.live_meshlet_count == 1 && cloth.live_term_count == 1 && cloth.live_link_count == 1 &&
        cloth.live_joint_count == 2 && cloth.morph_target_count == 1);
  CHECK(cloth.live_joints[cloth.live_links[cloth.live_terms[cloth.live_meshlets[0].first_term].link].to].joint < 2);
}

static void pass_morph_weights(const bsm_asset* asset) {
  const float matrices[] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
  const float stretched = 3;
  const bsm_morph_weights weights = {&stretched, 1};
  const bsm_palette palette = {matrices, 2, BSM_LAYOUT_ROWS_3X4};
  const bsm_placement placement = {BSM_POLICY_LIVE_JOINTS, identity, BSM_ROW_ANY_POSE, palette};
  const bsm_plane above = {{0, 1, 0}, -3.5F};
  const bsm_meshlet_view view = {&above, 1, {1, 0, 9, 1}, BSM_FRONT_FACE_ALONG_NORMAL, 0};
  const bsm_mesh cloth = bsm_get_mesh(asset, 0);
  const bsm_instance flag = bsm_get_instance(asset, 0);
  const bsm_vec3 top = {2, 4, 0};
  const bsm_sphere sphere = bsm_mesh_meshlet_sphere(&cloth, 0, BSM_ROW_ANY_POSE, &palette, &weights);
  bsm_box live;
  uint32_t visible[1];
  bsm_mesh_live_boxes(&cloth, &palette, &weights, 1, &live);
  CHECK(is_near(live.max.y, 4) && is_near(bsm_mesh_live_box(&cloth, &palette, &weights, NULL).max.y, 4));
  CHECK(bsm_box_contains(&live, &top) && bsm_sphere_contains(&sphere, &top));
  CHECK(is_near(bsm_mesh_make_bounds(&cloth, &flag, &placement, &weights).world_box.max.y, 4));
  CHECK(bsm_mesh_cull_meshlets(&cloth, BSM_ROW_ANY_POSE, &palette, &weights, &view, visible, 1, everything) == 1);
}

static void use_shapes(void) {
  const bsm_box box = {{0, 0, 0}, {0.5F, 0.5F, 0.5F}}, far_box = {{5, 5, 5}, {6, 6, 6}};
  const bsm_sphere sphere = {{0, 0, 0}, 0.5F}, far_sphere = {{9, 0, 0}, 1};
  const bsm_oriented_box oriented = {box, identity}, far_oriented = {far_box, identity};
  const bsm_vec3 down = {0, -1, 0}, center = bsm_box_center(&box);
  const bsm_light_volume light = bsm_fit_directional_light(&down, &box, 1);
  bsm_plane planes[6];
  CHECK(is_near(center.x, 0.25F) && bsm_merge_boxes(&box, &far_box).max.x == 6);
  CHECK(is_near(bsm_transform_sphere(&identity, &sphere).radius, 0.5F));
  CHECK(is_near(bsm_make_box_bounds(&box, &identity).world_box.max.x, 0.5F));
  CHECK(!bsm_box_overlaps_box(&box, &far_box) && bsm_box_overlaps_sphere(&box, &sphere));
  CHECK(!bsm_sphere_overlaps_sphere(&sphere, &far_sphere) && bsm_oriented_box_overlaps_sphere(&oriented, &sphere));
  CHECK(!bsm_oriented_box_overlaps_oriented_box(&oriented, &far_oriented));
  CHECK(bsm_oriented_box_contains(&oriented, &center));
  bsm_make_light_frustum(&light, planes);
  CHECK(!bsm_oriented_box_is_outside(planes, 6, &oriented) && bsm_oriented_box_is_outside(planes, 6, &far_oriented));
  bsm_make_frustum(&identity, BSM_DEPTH_MINUS_ONE_TO_ONE, planes);
  CHECK(bsm_sphere_is_inside(planes, 6, &sphere) && bsm_oriented_box_is_inside(planes, 6, &oriented));
}

int main(int argc, char** argv) {
  static uint64_t bytes[1024];
  FILE* file = fopen(argv[argc - 1], "rb");
  bsm_asset asset;
  if (file == NULL) return 1;
  const uint32_t error = bsm_load(&asset, bytes, fread(bytes, 1, sizeof bytes, file));
  fclose(file);
  if (error != BSM_ERROR_NONE) return 1;
  read_what_is_new(&asset);
  pass_morph_weights(&asset);
  use_shapes();
  return failures != 0;
}
