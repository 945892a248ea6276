/* replay record|check ANSWERS FILE.bounds...
 *
 * Puts a fixed series of queries to the runtime, some with NaN and infinity. A build that the GoogleTest cases hold
 * against the truth records its answers, and a build for another platform or with other flags must give the same.
 *
 * Fused multiply-adds may change the answer for what is within rounding of a plane or a cone. So recording asks three
 * times, with the view nudged each way, and keeps the range of each answer. */
#include <math.h>
#include <string.h>

#include "read_file.h"

enum {
  kMostAnswers = 1 << 20,
  kMostJoints = 64,
  kMostMeshlets = 4096,
  kMostWeights = 16,
  kCrowd = 11,
  kObjects = 1003
};

static struct { float low, high; } ranges[kMostAnswers];
static enum { kFirstRecording, kLaterRecording, kChecking } pass;
static size_t answer_count, wrong_count, kept_count, culled_count;
static float nudge;
static uint32_t random_state;

static void require(int condition, const char* message) {
  if (condition) return;
  fprintf(stderr, "replay: %s\n", message);
  exit(1);
}

static int is_within(float value, float low, float high) {
  const float slack = isfinite(low) ? 1e-4F * (1 + (low < 0 ? -low : low)) : 0;
  return isnan(low) ? isnan(value) : value >= low - slack && value <= high + slack;
}

static void answer(const char* query, float value) {
  require(answer_count < kMostAnswers, "too many answers");
  float *low = &ranges[answer_count].low, *high = &ranges[answer_count].high;
  if (pass == kChecking) {
    if (!is_within(value, *low, *high) && ++wrong_count <= 10) {
      fprintf(stderr, "answer %lu, of %s: %g is not in [%g, %g]\n", (unsigned long)answer_count, query, value, *low,
              *high);
    }
  } else {
    if (pass == kFirstRecording || value < *low) *low = value;
    if (pass == kFirstRecording || value > *high) *high = value;
  }
  ++answer_count;
}

/* For a struct of floats. */
static void answer_all(const char* query, const void* floats, size_t size) {
  for (size_t at = 0; at < size; at += sizeof(float)) {
    float value;
    memcpy(&value, (const char*)floats + at, sizeof value);
    answer(query, value);
  }
}

static void answer_visible(const char* query, const uint32_t* visible, uint32_t count, uint32_t total) {
  uint32_t next = 0;
  require(count <= total, "a batch was refused");
  for (uint32_t i = 0; i < total; ++i) {
    const int kept = next < count && visible[next] == i;
    next += kept ? 1 : 0;
    answer(query, kept ? 1.0F : 0.0F);
  }
  require(next == count, "the visible indices do not increase");
  kept_count += count;
  culled_count += total - count;
}

static uint32_t below(uint32_t count) {
  random_state = random_state * 1664525U + 1013904223U;
  return (random_state >> 8) % count;
}

/* A multiple of 1/1024 of `reach`, so that with a power of two every platform gets the same float. */
static float within(float reach) { return reach * ((float)below(2049) - 1024) / 1024; }

static float rarely_odd(float value, uint32_t one_in) {
  const float odd[] = {NAN, INFINITY, -INFINITY};
  return below(one_in) == 0 ? odd[below(3)] : value;
}

/* C leaves the order of an initialiser's calls open, so each draw is a statement. */
static bsm_vec3 random_point(float reach) {
  bsm_vec3 point;
  point.x = within(reach);
  point.y = within(reach);
  point.z = within(reach);
  return point;
}

static void random_planes(bsm_plane planes[4], float reach) {
  for (int p = 0; p < 4; ++p) {
    planes[p].normal = random_point(1);
    planes[p].offset = reach / 2 + within(reach / 2) + nudge;
  }
}

/* Every joint strays a little from one root transform, which shears, and sometimes mirrors. */
static bsm_palette random_palette(float floats[16 * kMostJoints]) {
  const uint32_t layout = below(3), size = layout == BSM_LAYOUT_COLUMNS_4X4 ? 16 : 12;
  const uint32_t diagonal_step = layout == BSM_LAYOUT_COLUMNS_4X3 ? 4 : 5;
  float root[16];
  for (uint32_t k = 0; k < size; ++k) root[k] = within(0.25F);
  for (uint32_t k = 0; k < 3; ++k) root[k * diagonal_step] += below(6) == 0 ? -1.0F : 1.0F;
  for (uint32_t k = 0; k < size * kMostJoints; ++k) floats[k] = rarely_odd(root[k % size] + within(0x1p-7F), 4000);
  return (bsm_palette){floats, kMostJoints, layout};
}

static void query_mesh(const bsm_asset* asset, const bsm_mesh* mesh) {
  static float floats[kCrowd][16 * kMostJoints];
  static uint32_t visible[kMostMeshlets];
  float weight_floats[kMostWeights];
  bsm_palette palettes[kCrowd];
  bsm_box boxes[kCrowd];
  require(mesh->morph_target_count <= kMostWeights, "too many morph targets");
  for (int i = 0; i < kCrowd; ++i) palettes[i] = random_palette(floats[i]);
  bsm_mesh_live_boxes(mesh, palettes, NULL, kCrowd, boxes);
  answer_all("live boxes", boxes, sizeof boxes);

  for (int i = 0; i < kCrowd; ++i) {
    for (int k = 0; k < kMostWeights; ++k) weight_floats[k] = rarely_odd(0.5F + within(1), 20);
    const bsm_morph_weights weights = {weight_floats, below(2) * mesh->morph_target_count};
    const bsm_box box = bsm_mesh_live_box(mesh, &palettes[i], &weights, NULL);
    answer_all("a live box", &box, sizeof box);

    const uint32_t clip = below(bsm_clip_count(asset));
    const uint32_t slice_row = bsm_clip_row_at(asset, clip, rarely_odd(1 + within(1), 5));
    const uint32_t rows[] = {BSM_ROW_ANY_POSE, BSM_ROW_ANY_BLEND, BSM_ROW_ALL_CLIPS, slice_row};
    const uint32_t row = rows[below(4)];
    answer("a row", (float)slice_row);
    const bsm_sphere sphere = bsm_mesh_meshlet_sphere(mesh, below(mesh->meshlet_count), row, &palettes[i], &weights);
    answer("a meshlet's sphere", sphere.radius);

    bsm_plane planes[4];
    random_planes(planes, 2);
    const bsm_vec3 eye = random_point(8);
    bsm_meshlet_view view = {planes, 0, {eye.x + 10 * nudge, eye.y + 7 * nudge, eye.z - 4 * nudge, 1}, 0, 0};
    view.plane_count = below(5);
    view.front_face = below(3);
    view.eye.w = rarely_odd(below(4) == 0 ? 0.0F : 1.0F, 40);
    const uint32_t count = bsm_mesh_cull_meshlets(mesh, row, &palettes[i], &weights, &view, visible, kMostMeshlets,
                                                  (bsm_range){0, UINT32_MAX});
    answer_visible("meshlets", visible, count, mesh->meshlet_count);
  }
}

static void query_objects(uint32_t strategy) {
  static float arrays[10][kObjects];
  static uint32_t visible[kObjects];
  bsm_plane planes[4];
  random_planes(planes, 16);
  const bsm_sphere light = {{1, 2, 3}, 14 + nudge};
  for (uint32_t i = 0; i < kObjects; ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      arrays[6 + axis][i] = rarely_odd(within(16), 100);
      arrays[axis][i] = rarely_odd(arrays[6 + axis][i] - 1, 100);
      arrays[3 + axis][i] = rarely_odd(arrays[6 + axis][i] + 1, 100);
    }
    arrays[9][i] = rarely_odd(2, 100);
    const bsm_box box = {{arrays[0][i], arrays[1][i], arrays[2][i]}, {arrays[3][i], arrays[4][i], arrays[5][i]}};
    const bsm_sphere sphere = {{arrays[6][i], arrays[7][i], arrays[8][i]}, arrays[9][i]};
    answer("a box outside", (float)bsm_box_is_outside(planes, 4, &box));
    answer("a box inside", (float)bsm_box_is_inside(planes, 4, &box));
    answer("a sphere outside", (float)bsm_sphere_is_outside(planes, 4, &sphere));
    answer("a box in reach", (float)bsm_box_overlaps_sphere(&box, &light));
    answer("a sphere in reach", (float)bsm_sphere_overlaps_sphere(&sphere, &light));
  }
  const bsm_objects objects = {.count = kObjects,
                               .box_min = {arrays[0], arrays[1], arrays[2]},
                               .box_max = {arrays[3], arrays[4], arrays[5]},
                               .sphere_center = {arrays[6], arrays[7], arrays[8]},
                               .sphere_radius = arrays[9]};
  const bsm_object_view view = {planes, 4, strategy, 0, below(2) == 0 ? &light : NULL};
  const uint32_t count = bsm_cull_objects(&objects, &view, visible, kObjects, (bsm_range){0, UINT32_MAX});
  answer_visible("objects", visible, count, kObjects);
}

/* The coordinates have so few bits that depths and squared distances are exact. */
static void query_sort(uint32_t count, uint32_t key) {
  static bsm_vec3 centers[3000];
  static uint32_t ids[3000], order[3000];
  static uint64_t scratch[6000];
  for (uint32_t i = 0; i < count; ++i) {
    centers[i] = random_point(16);
    centers[i].z = rarely_odd(centers[i].z, 50);
    ids[i] = i * 2654435761U;
  }
  const bsm_sort_items items = {count, centers, ids, NULL};
  const bsm_sort_view view = {{1, 2, 3}, {0, 0, -1}, key, below(2)};
  require(bsm_sort_draws(&items, &view, scratch, 6000, order), "sorting was refused");
  for (uint32_t i = 0; i < count; ++i) answer("the draw order", (float)order[i]);
}

static void query_everything(char** paths) {
  answer_count = kept_count = culled_count = 0;
  random_state = 1;
  for (; *paths != NULL; ++paths) {
    const bsm_asset asset = read_asset(*paths);
    for (uint32_t i = 0; i < 16 * bsm_mesh_count(&asset); ++i) {
      const bsm_mesh mesh = bsm_get_mesh(&asset, i / 16);
      query_mesh(&asset, &mesh);
    }
  }
  for (uint32_t i = 0; i < 9; ++i) query_objects(i % 3);
  for (uint32_t i = 0; i < 4; ++i) query_sort(i < 2 ? 100 : 3000, i % 2);
  require(kept_count > culled_count / 10 && culled_count > kept_count / 10, "the views are too one-sided to tell much");
}

int main(int argc, char** argv) {
  require(argc > 3, "usage: replay record|check ANSWERS FILE.bounds...");
  const int recording = strcmp(argv[1], "record") == 0;
  FILE* file = fopen(argv[2], recording ? "wb" : "rb");
  require(file != NULL, "cannot open the answers");
  if (recording) {
    for (int side = -1; side <= 1; ++side) {
      pass = side == -1 ? kFirstRecording : kLaterRecording;
      nudge = (float)side * 0x1p-13F;
      query_everything(argv + 3);
    }
    require(fwrite(ranges, sizeof ranges[0], answer_count, file) == answer_count, "cannot write the answers");
  } else {
    const size_t recorded = fread(ranges, sizeof ranges[0], kMostAnswers, file);
    pass = kChecking;
    query_everything(argv + 3);
    require(answer_count == recorded, "the answers were recorded for other files");
    printf("%lu answers, %lu wrong\n", (unsigned long)answer_count, (unsigned long)wrong_count);
  }
  return fclose(file) == 0 && wrong_count == 0 ? 0 : 1;
}
