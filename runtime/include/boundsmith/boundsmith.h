/* The Boundsmith runtime for C99 and for other languages. Each name stands for the C++ one in boundsmith.hpp, whose
 * comments apply. Pointers are never null unless that says so, or the count beside them is zero. */
#ifndef BOUNDSMITH_BOUNDSMITH_H
#define BOUNDSMITH_BOUNDSMITH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* clang-format off */
#define BSM_NOT_FOUND UINT32_MAX
#define BSM_BAD_ARGUMENTS UINT32_MAX
#define BSM_ROW_ALL_CLIPS 0u
#define BSM_ROW_ANY_POSE UINT32_MAX

/* Enumerations are passed as uint32_t, whose size every language agrees on. */
enum { BSM_ERROR_NONE, BSM_ERROR_MISALIGNED, BSM_ERROR_NOT_A_BOUNDS_FILE, BSM_ERROR_UNSUPPORTED_VERSION,
       BSM_ERROR_DAMAGED, BSM_ERROR_INCONSISTENT };
enum { BSM_DOUBLE_SIDED = 1, BSM_TRANSPARENT = 2, BSM_ALPHA_MASKED = 4, BSM_TRANSMISSIVE = 8 };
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
typedef struct { bsm_box local_box, world_box; bsm_sphere world_sphere; } bsm_bounds;
typedef struct { bsm_vec3 normal; float offset; } bsm_plane;
typedef struct { const float* floats; uint32_t count, layout; } bsm_palette;
typedef struct { uint32_t first, count; } bsm_range; /* {0, UINT32_MAX} is everything. */
typedef struct { bsm_vec3 center; uint32_t joint; bsm_vec3 half_size; uint32_t reserved; } bsm_joint_box;
typedef struct { bsm_vec3 center; float radius; bsm_vec3 cone_axis; uint32_t joint; } bsm_meshlet;
typedef struct { uint16_t radius_factor, cone_sine; } bsm_meshlet_bound;
typedef struct { bsm_vec3 center; float radius; uint32_t joint; float max_weight; } bsm_influence;
typedef struct { uint32_t first_vertex, vertex_count, first_triangle, triangle_count; } bsm_meshlet_range;
typedef struct { const void* root; } bsm_asset; /* Opaque. All zeros is an empty asset. */

/* Names end with a zero byte and point into the loaded buffer. */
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
} bsm_mesh;

typedef struct { const char* name; uint32_t source_node, mesh; bsm_mat4 scene_from_node; } bsm_instance;
typedef struct { const char* name; uint32_t source_clip; float start_time, end_time; } bsm_clip;
typedef struct { const char* name; uint32_t joint_count; const bsm_affine* inverse_binds; } bsm_skin;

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

/* Loading. */
uint32_t bsm_load(bsm_asset* asset, const void* bytes, size_t size);
const char* bsm_describe(uint32_t error);
uint32_t bsm_mesh_count(const bsm_asset* asset);
uint32_t bsm_instance_count(const bsm_asset* asset);
uint32_t bsm_clip_count(const bsm_asset* asset);
uint32_t bsm_skin_count(const bsm_asset* asset);
bsm_mesh bsm_get_mesh(const bsm_asset* asset, uint32_t index);
bsm_instance bsm_get_instance(const bsm_asset* asset, uint32_t index);
bsm_clip bsm_get_clip(const bsm_asset* asset, uint32_t index);
bsm_skin bsm_get_skin(const bsm_asset* asset, uint32_t index);
const char* bsm_joint_name(const bsm_asset* asset, uint32_t skin, uint32_t joint);
uint32_t bsm_find_mesh(const bsm_asset* asset, const char* name, uint32_t first);
uint32_t bsm_find_instance(const bsm_asset* asset, const char* name, uint32_t first);
uint32_t bsm_find_clip(const bsm_asset* asset, const char* name);
uint32_t bsm_find_joint(const bsm_asset* asset, uint32_t skin, const char* name);
uint32_t bsm_clip_row(const bsm_asset* asset, uint32_t clip);
uint32_t bsm_clip_row_at(const bsm_asset* asset, uint32_t clip, float seconds);
uint64_t bsm_fingerprint(const bsm_vec3* positions, size_t vertex_count, const uint32_t* indices, size_t index_count);

/* Bounds. `entity_from_world` is optional. */
int bsm_mirrors(const bsm_mat4* matrix);
bsm_box bsm_transform_box(const bsm_mat4* matrix, const bsm_box* box);
bsm_box bsm_live_box(const bsm_asset* asset, uint32_t mesh, const bsm_palette* palette,
                     const bsm_mat4* entity_from_world);
void bsm_live_boxes(const bsm_asset* asset, uint32_t mesh, const bsm_palette* palettes, size_t count, bsm_box* boxes);
bsm_box bsm_clip_box(const bsm_asset* asset, uint32_t instance, uint32_t row);
bsm_sphere bsm_meshlet_sphere(const bsm_asset* asset, uint32_t mesh, uint32_t meshlet, uint32_t row,
                              const bsm_palette* palette);
bsm_bounds bsm_make_bounds(const bsm_asset* asset, uint32_t instance, const bsm_placement* placement);

/* Culling. An int result is 1 for true and 0 for false. */
void bsm_make_frustum(const bsm_mat4* clip_from_world, uint32_t depth_range, bsm_plane planes[6]);
void bsm_make_cube_frusta(const bsm_vec3* position, float near_distance, float far_distance, bsm_plane planes[36]);
int bsm_box_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_box* box);
int bsm_box_is_inside(const bsm_plane* planes, uint32_t plane_count, const bsm_box* box);
int bsm_sphere_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_sphere* sphere);
uint32_t bsm_cull_objects(const bsm_objects* objects, const bsm_object_view* view, uint32_t* visible, size_t capacity,
                          bsm_range range);
uint32_t bsm_cull_meshlets(const bsm_asset* asset, uint32_t mesh, uint32_t row, const bsm_palette* palette,
                           const bsm_meshlet_view* view, uint32_t* visible, size_t capacity, bsm_range range);

/* Sorting. `order` has room for every item, and `biases` is optional. */
size_t bsm_sort_scratch_size(size_t count);
int bsm_sort_draws(const bsm_sort_items* items, const bsm_sort_view* view, uint64_t* scratch, size_t scratch_size,
                   uint32_t* order);

#ifdef __cplusplus
}
#endif

#endif
