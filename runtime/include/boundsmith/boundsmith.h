/* The Boundsmith runtime for C99 and for other languages. Each name stands for the C++ one in boundsmith.hpp, whose
 * comments apply. Pointers are never null unless that says so, or the count beside them is zero. */
#ifndef BOUNDSMITH_BOUNDSMITH_H
#define BOUNDSMITH_BOUNDSMITH_H

#include <stddef.h>
#include <stdint.h>

#include <boundsmith/export.h>

#ifdef __cplusplus
extern "C" {
#endif

/* clang-format off */
#define BSM_VERSION 10100u /* Of this header: major * 10000 + minor * 100 + patch. bsm_version gives the library's. */
#define BSM_FORMAT_VERSION 1u
#define BSM_MAX_BATCH_PLANES 32u
#define BSM_NOT_FOUND UINT32_MAX
#define BSM_BAD_ARGUMENTS UINT32_MAX
#define BSM_ROW_ALL_CLIPS 0u
#define BSM_ROW_ANY_BLEND 0x80000000u
#define BSM_ROW_ANY_POSE UINT32_MAX

/* Enumerations are passed as uint32_t, whose size every language agrees on. */
enum { BSM_ERROR_NONE, BSM_ERROR_MISALIGNED, BSM_ERROR_NOT_A_BOUNDS_FILE, BSM_ERROR_UNSUPPORTED_VERSION,
       BSM_ERROR_DAMAGED, BSM_ERROR_INCONSISTENT };
enum { BSM_DOUBLE_SIDED = 1, BSM_TRANSPARENT = 2, BSM_ALPHA_MASKED = 4, BSM_TRANSMISSIVE = 8 };
enum { BSM_METHOD_CHORD, BSM_METHOD_PAPER };
enum { BSM_LAYOUT_COLUMNS_4X4, BSM_LAYOUT_ROWS_3X4, BSM_LAYOUT_COLUMNS_4X3 };
enum { BSM_POLICY_LIVE_JOINTS, BSM_POLICY_CLIP, BSM_POLICY_BIND_POSE, BSM_POLICY_NEVER_CULL };
enum { BSM_DEPTH_ZERO_TO_ONE, BSM_DEPTH_MINUS_ONE_TO_ONE, BSM_DEPTH_ONE_TO_ZERO, BSM_DEPTH_ONE_TO_MINUS_ONE };
enum { BSM_STRATEGY_BOX, BSM_STRATEGY_SPHERE_ONLY, BSM_STRATEGY_SPHERE_FIRST };
enum { BSM_FRONT_FACE_BOTH, BSM_FRONT_FACE_ALONG_NORMAL, BSM_FRONT_FACE_AGAINST_NORMAL };
enum { BSM_SORT_KEY_VIEW_DEPTH, BSM_SORT_KEY_DISTANCE };
enum { BSM_SORT_ORDER_BACK_TO_FRONT, BSM_SORT_ORDER_FRONT_TO_BACK };

typedef struct { float x, y, z; } bsm_vec3;
typedef struct { float x, y, z, w; } bsm_vec4;
typedef struct { bsm_vec4 columns[4]; } bsm_mat4;
typedef struct { bsm_vec3 x, y, z, origin; } bsm_affine;
typedef struct { bsm_vec3 min, max; } bsm_box;
typedef struct { bsm_vec3 center; float radius; } bsm_sphere;
typedef struct { bsm_box box; bsm_mat4 world_from_box; } bsm_oriented_box;
typedef struct { bsm_mat4 light_from_world; bsm_box box; } bsm_light_volume;
typedef struct { bsm_box local_box, world_box; bsm_sphere world_sphere; } bsm_bounds;
typedef struct { bsm_vec3 normal; float offset; } bsm_plane;
typedef struct { const float* floats; uint32_t count, layout; } bsm_palette;
typedef struct { const float* floats; uint32_t count; } bsm_morph_weights;
typedef struct { uint32_t first, count; } bsm_range; /* {0, UINT32_MAX} is everything. */
typedef struct { bsm_vec3 center; uint32_t joint; bsm_vec3 half_size; uint32_t reserved; } bsm_joint_box;
typedef struct { bsm_vec3 center; float radius; bsm_vec3 cone_axis; uint32_t joint; } bsm_meshlet;
typedef struct { uint16_t radius_factor, cone_sine; } bsm_meshlet_bound;
typedef struct { bsm_vec3 center; float radius; uint32_t joint; float max_weight; } bsm_influence;
typedef struct { uint32_t first_vertex, vertex_count, first_triangle, triangle_count; } bsm_meshlet_range;
typedef struct { bsm_vec4 rows[3]; uint32_t joint; } bsm_live_joint;
typedef struct { uint32_t from, to; } bsm_live_link;
typedef struct { float twist[10], pull[10]; uint32_t link; float weight; } bsm_live_term;
typedef struct { bsm_vec3 center; float radius; bsm_vec3 cone_axis; float cone_sine;
                 float rim_share, core_depth, pull_rounding, twist_rounding, morph_twist;
                 uint32_t joint, first_term, term_count; } bsm_live_meshlet;
typedef struct { const void* root; } bsm_asset; /* Opaque. All zeros is an empty asset. */

/* What the library returns. Names end with a zero byte and point into the loaded buffer. A minor release may add fields
 * at the end of these, so a program needs the shared library of the minor release that it was compiled with. */
typedef struct {
  const char* name;
  uint64_t fingerprint;
  uint32_t source_mesh, source_primitive, skin, flags, vertex_count;
  uint32_t both_tests_count, frustum_only_count;
  uint32_t joint_box_count, meshlet_count, meshlet_vertex_count, meshlet_triangle_count, meshlet_bound_count,
      influence_count;
  bsm_box bind_box;
  bsm_sphere bind_sphere;
  const bsm_joint_box* joint_boxes;
  const bsm_meshlet* meshlets;
  const bsm_meshlet_range* meshlet_ranges;
  const uint32_t *meshlet_vertices, *meshlet_triangles;
  const bsm_meshlet_bound *meshlet_bounds, *any_pose_bounds;
  const uint32_t* influence_starts;
  const bsm_influence* influences;
  uint32_t live_meshlet_count, live_term_count, live_link_count, live_joint_count, morph_target_count;
  const bsm_live_meshlet* live_meshlets;
  const bsm_live_term* live_terms;
  const bsm_live_link* live_links;
  const bsm_live_joint* live_joints;
  const void* table; /* For the runtime's own use. */
} bsm_mesh;

typedef struct {
  const char* name;
  uint32_t source_node, mesh;
  bsm_mat4 scene_from_node;
  uint32_t box_count, blend_box_count;
  const bsm_box *boxes, *blend_boxes;
} bsm_instance;

typedef struct {
  const char* name;
  uint32_t source_clip;
  float start_time, end_time;
  uint32_t slice_count;
  const float* slice_starts;
  const char* alias;
} bsm_clip;

typedef struct {
  const char* name;
  uint32_t joint_count;
  const bsm_affine* inverse_binds;
  bsm_mat4 scene_from_skeleton;
} bsm_skin;

typedef struct { const char* name; uint32_t clip_count; const uint32_t* clips; } bsm_blend;

typedef struct {
  uint32_t method, max_influences;
  float position_margin, angle_margin_degrees;
  float morph_weight_min, morph_weight_max;
  float class_radius_factor, class_cone_degrees;
  uint32_t max_vertices, max_triangles;
  float padding;
} bsm_settings;

/* Unlike the C++ structs these have no defaults. A row comes from bsm_clip_row; it is not a clip's index. */
typedef struct { uint32_t policy; bsm_mat4 world_from_local; uint32_t row; bsm_palette palette; } bsm_placement;
typedef struct { const bsm_plane* planes; uint32_t plane_count; bsm_vec4 eye;
                 uint32_t front_face, mirrored; } bsm_meshlet_view;
typedef struct { uint32_t count; const bsm_vec3* centers; const uint32_t* ids; const float* biases; } bsm_sort_items;
typedef struct { bsm_vec3 eye, forward; uint32_t key, order; } bsm_sort_view;

typedef struct {
  uint32_t count;
  const float *box_min[3], *box_max[3], *sphere_center[3], *sphere_radius;
  const uint32_t* layers;
  const uint8_t* hidden;
} bsm_objects;

typedef struct {
  const bsm_plane* planes;
  uint32_t plane_count, strategy;
  uint32_t layers;         /* Read only if the objects have layers. */
  const bsm_sphere* reach; /* Optional. */
} bsm_object_view;
/* clang-format on */

BOUNDSMITH_API uint32_t bsm_version(void);

/* Loading. */
BOUNDSMITH_API uint32_t bsm_load(bsm_asset* asset, const void* bytes, size_t size);
BOUNDSMITH_API const char* bsm_describe(uint32_t error);
BOUNDSMITH_API uint32_t bsm_format_version(const bsm_asset* asset);
BOUNDSMITH_API bsm_settings bsm_get_settings(const bsm_asset* asset);
BOUNDSMITH_API uint32_t bsm_mesh_count(const bsm_asset* asset);
BOUNDSMITH_API uint32_t bsm_instance_count(const bsm_asset* asset);
BOUNDSMITH_API uint32_t bsm_clip_count(const bsm_asset* asset);
BOUNDSMITH_API uint32_t bsm_skin_count(const bsm_asset* asset);
BOUNDSMITH_API uint32_t bsm_blend_count(const bsm_asset* asset);
BOUNDSMITH_API bsm_mesh bsm_get_mesh(const bsm_asset* asset, uint32_t index);
BOUNDSMITH_API bsm_instance bsm_get_instance(const bsm_asset* asset, uint32_t index);
BOUNDSMITH_API bsm_clip bsm_get_clip(const bsm_asset* asset, uint32_t index);
BOUNDSMITH_API bsm_skin bsm_get_skin(const bsm_asset* asset, uint32_t index);
BOUNDSMITH_API bsm_blend bsm_get_blend(const bsm_asset* asset, uint32_t index);
BOUNDSMITH_API const char* bsm_joint_name(const bsm_asset* asset, uint32_t skin, uint32_t joint);
BOUNDSMITH_API uint32_t bsm_find_mesh(const bsm_asset* asset, const char* name, uint32_t first);
BOUNDSMITH_API uint32_t bsm_find_instance(const bsm_asset* asset, const char* name, uint32_t first);
BOUNDSMITH_API uint32_t bsm_find_clip(const bsm_asset* asset, const char* name);
BOUNDSMITH_API uint32_t bsm_find_blend(const bsm_asset* asset, const char* name);
BOUNDSMITH_API uint32_t bsm_find_joint(const bsm_asset* asset, uint32_t skin, const char* name);
BOUNDSMITH_API uint32_t bsm_clip_row(const bsm_asset* asset, uint32_t clip);
BOUNDSMITH_API uint32_t bsm_clip_row_at(const bsm_asset* asset, uint32_t clip, float seconds);
BOUNDSMITH_API uint32_t bsm_blend_row(const bsm_asset* asset, uint32_t blend);
BOUNDSMITH_API uint64_t bsm_fingerprint(const bsm_vec3* positions, size_t vertex_count, const uint32_t* indices,
                                        size_t index_count);

/* One bound per meshlet, or null for a row that means any pose. */
BOUNDSMITH_API const bsm_meshlet_bound* bsm_meshlet_bounds(const bsm_mesh* mesh, uint32_t row);
BOUNDSMITH_API float bsm_radius_factor(bsm_meshlet_bound bound);
BOUNDSMITH_API float bsm_cone_sine(bsm_meshlet_bound bound);

/* Shapes. An int result is 1 for true and 0 for false. */
BOUNDSMITH_API bsm_mat4 bsm_to_mat4(const bsm_affine* affine);
BOUNDSMITH_API int bsm_mirrors(const bsm_mat4* matrix);
BOUNDSMITH_API bsm_vec3 bsm_box_center(const bsm_box* box);
BOUNDSMITH_API bsm_box bsm_merge_boxes(const bsm_box* a, const bsm_box* b);
BOUNDSMITH_API bsm_box bsm_transform_box(const bsm_mat4* matrix, const bsm_box* box);
BOUNDSMITH_API bsm_sphere bsm_transform_sphere(const bsm_mat4* matrix, const bsm_sphere* sphere);
BOUNDSMITH_API int bsm_box_overlaps_box(const bsm_box* a, const bsm_box* b);
BOUNDSMITH_API int bsm_box_overlaps_sphere(const bsm_box* box, const bsm_sphere* sphere);
BOUNDSMITH_API int bsm_sphere_overlaps_sphere(const bsm_sphere* a, const bsm_sphere* b);
BOUNDSMITH_API int bsm_oriented_box_overlaps_oriented_box(const bsm_oriented_box* a, const bsm_oriented_box* b);
BOUNDSMITH_API int bsm_oriented_box_overlaps_sphere(const bsm_oriented_box* box, const bsm_sphere* sphere);
BOUNDSMITH_API int bsm_box_contains(const bsm_box* box, const bsm_vec3* point);
BOUNDSMITH_API int bsm_sphere_contains(const bsm_sphere* sphere, const bsm_vec3* point);
BOUNDSMITH_API int bsm_oriented_box_contains(const bsm_oriented_box* box, const bsm_vec3* point);

/* Bounds. `entity_from_world` is optional. */
BOUNDSMITH_API bsm_box bsm_live_box(const bsm_asset* asset, uint32_t mesh, const bsm_palette* palette,
                                    const bsm_mat4* entity_from_world);
BOUNDSMITH_API void bsm_live_boxes(const bsm_asset* asset, uint32_t mesh, const bsm_palette* palettes, size_t count,
                                   bsm_box* boxes);
BOUNDSMITH_API bsm_box bsm_clip_box(const bsm_asset* asset, uint32_t instance, uint32_t row);
BOUNDSMITH_API bsm_sphere bsm_meshlet_sphere(const bsm_asset* asset, uint32_t mesh, uint32_t meshlet, uint32_t row,
                                             const bsm_palette* palette);
BOUNDSMITH_API bsm_bounds bsm_make_bounds(const bsm_asset* asset, uint32_t instance, const bsm_placement* placement);
BOUNDSMITH_API bsm_bounds bsm_make_box_bounds(const bsm_box* local_box, const bsm_mat4* world_from_local);

/* Culling. A frustum's first five planes are all but the near one. */
BOUNDSMITH_API void bsm_make_frustum(const bsm_mat4* clip_from_world, uint32_t depth_range, bsm_plane planes[6]);
BOUNDSMITH_API void bsm_make_cube_frusta(const bsm_vec3* position, float near_distance, float far_distance,
                                         bsm_plane planes[36]);
BOUNDSMITH_API bsm_light_volume bsm_fit_directional_light(const bsm_vec3* direction, const bsm_box* boxes,
                                                          size_t count);
BOUNDSMITH_API void bsm_make_light_frustum(const bsm_light_volume* volume, bsm_plane planes[6]);
BOUNDSMITH_API int bsm_box_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_box* box);
BOUNDSMITH_API int bsm_box_is_inside(const bsm_plane* planes, uint32_t plane_count, const bsm_box* box);
BOUNDSMITH_API int bsm_sphere_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_sphere* sphere);
BOUNDSMITH_API int bsm_sphere_is_inside(const bsm_plane* planes, uint32_t plane_count, const bsm_sphere* sphere);
BOUNDSMITH_API int bsm_oriented_box_is_outside(const bsm_plane* planes, uint32_t plane_count,
                                               const bsm_oriented_box* box);
BOUNDSMITH_API int bsm_oriented_box_is_inside(const bsm_plane* planes, uint32_t plane_count,
                                              const bsm_oriented_box* box);
BOUNDSMITH_API uint32_t bsm_cull_objects(const bsm_objects* objects, const bsm_object_view* view, uint32_t* visible,
                                         size_t capacity, bsm_range range);
BOUNDSMITH_API uint32_t bsm_cull_meshlets(const bsm_asset* asset, uint32_t mesh, uint32_t row,
                                          const bsm_palette* palette, const bsm_meshlet_view* view, uint32_t* visible,
                                          size_t capacity, bsm_range range);

/* The same queries of a mesh as bsm_get_mesh gave it, whose BSM_DOUBLE_SIDED you may clear, and with the pose's morph
 * weights. `weights` is optional; for a crowd it is an array with one for each palette. */
BOUNDSMITH_API bsm_box bsm_mesh_live_box(const bsm_mesh* mesh, const bsm_palette* palette,
                                         const bsm_morph_weights* weights, const bsm_mat4* entity_from_world);
BOUNDSMITH_API void bsm_mesh_live_boxes(const bsm_mesh* mesh, const bsm_palette* palettes,
                                        const bsm_morph_weights* weights, size_t count, bsm_box* boxes);
BOUNDSMITH_API bsm_sphere bsm_mesh_meshlet_sphere(const bsm_mesh* mesh, uint32_t meshlet, uint32_t row,
                                                  const bsm_palette* palette, const bsm_morph_weights* weights);
BOUNDSMITH_API bsm_bounds bsm_mesh_make_bounds(const bsm_mesh* mesh, const bsm_instance* instance,
                                               const bsm_placement* placement, const bsm_morph_weights* weights);
BOUNDSMITH_API uint32_t bsm_mesh_cull_meshlets(const bsm_mesh* mesh, uint32_t row, const bsm_palette* palette,
                                               const bsm_morph_weights* weights, const bsm_meshlet_view* view,
                                               uint32_t* visible, size_t capacity, bsm_range range);

/* Sorting. `order` has room for every item, and `biases` is optional. */
BOUNDSMITH_API size_t bsm_sort_scratch_size(size_t count);
BOUNDSMITH_API int bsm_sort_draws(const bsm_sort_items* items, const bsm_sort_view* view, uint64_t* scratch,
                                  size_t scratch_size, uint32_t* order);

#ifdef __cplusplus
}
#endif

#endif
