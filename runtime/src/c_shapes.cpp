// The C interface to shapes, frusta and lights.
#include "c_types.hpp"

#include <cstring>

using namespace boundsmith;
using namespace boundsmith::detail;
using std::bit_cast;

bsm_mat4 bsm_to_mat4(const bsm_affine* affine) { return bit_cast<bsm_mat4>(to_mat4(bit_cast<Affine>(*affine))); }
int bsm_mirrors(const bsm_mat4* matrix) { return mirrors(bit_cast<Mat4>(*matrix)) ? 1 : 0; }

bsm_vec3 bsm_box_center(const bsm_box* box) { return bit_cast<bsm_vec3>(center(bit_cast<Box>(*box))); }

bsm_box bsm_merge_boxes(const bsm_box* a, const bsm_box* b) {
  return bit_cast<bsm_box>(merge(bit_cast<Box>(*a), bit_cast<Box>(*b)));
}

bsm_box bsm_transform_box(const bsm_mat4* matrix, const bsm_box* box) {
  return bit_cast<bsm_box>(transform(bit_cast<Mat4>(*matrix), bit_cast<Box>(*box)));
}

bsm_sphere bsm_transform_sphere(const bsm_mat4* matrix, const bsm_sphere* sphere) {
  return bit_cast<bsm_sphere>(transform(bit_cast<Mat4>(*matrix), bit_cast<Sphere>(*sphere)));
}

int bsm_box_overlaps_box(const bsm_box* a, const bsm_box* b) {
  return overlaps(bit_cast<Box>(*a), bit_cast<Box>(*b)) ? 1 : 0;
}

int bsm_box_overlaps_sphere(const bsm_box* box, const bsm_sphere* sphere) {
  return overlaps(bit_cast<Box>(*box), bit_cast<Sphere>(*sphere)) ? 1 : 0;
}

int bsm_sphere_overlaps_sphere(const bsm_sphere* a, const bsm_sphere* b) {
  return overlaps(bit_cast<Sphere>(*a), bit_cast<Sphere>(*b)) ? 1 : 0;
}

int bsm_oriented_box_overlaps_oriented_box(const bsm_oriented_box* a, const bsm_oriented_box* b) {
  return overlaps(bit_cast<OrientedBox>(*a), bit_cast<OrientedBox>(*b)) ? 1 : 0;
}

int bsm_oriented_box_overlaps_sphere(const bsm_oriented_box* box, const bsm_sphere* sphere) {
  return overlaps(bit_cast<OrientedBox>(*box), bit_cast<Sphere>(*sphere)) ? 1 : 0;
}

int bsm_box_contains(const bsm_box* box, const bsm_vec3* point) {
  return contains(bit_cast<Box>(*box), bit_cast<Vec3>(*point)) ? 1 : 0;
}

int bsm_sphere_contains(const bsm_sphere* sphere, const bsm_vec3* point) {
  return contains(bit_cast<Sphere>(*sphere), bit_cast<Vec3>(*point)) ? 1 : 0;
}

int bsm_oriented_box_contains(const bsm_oriented_box* box, const bsm_vec3* point) {
  return contains(bit_cast<OrientedBox>(*box), bit_cast<Vec3>(*point)) ? 1 : 0;
}

void bsm_make_frustum(const bsm_mat4* clip_from_world, uint32_t depth_range, bsm_plane planes[6]) {
  const Frustum frustum = make_frustum(bit_cast<Mat4>(*clip_from_world), DepthRange{depth_range});
  std::memcpy(planes, &frustum, sizeof frustum);
}

void bsm_make_cube_frusta(const bsm_vec3* position, float near_distance, float far_distance, bsm_plane planes[36]) {
  const std::array<Frustum, 6> frusta = make_cube_frusta(bit_cast<Vec3>(*position), near_distance, far_distance);
  std::memcpy(planes, &frusta, sizeof frusta);
}

bsm_light_volume bsm_fit_directional_light(const bsm_vec3* direction, const bsm_box* boxes, size_t count) {
  return bit_cast<bsm_light_volume>(fit_directional_light(bit_cast<Vec3>(*direction), to_span<Box>(boxes, count)));
}

void bsm_make_light_frustum(const bsm_light_volume* volume, bsm_plane planes[6]) {
  const Frustum frustum = make_frustum(bit_cast<LightVolume>(*volume));
  std::memcpy(planes, &frustum, sizeof frustum);
}

int bsm_box_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_box* box) {
  return is_outside(to_span<Plane>(planes, plane_count), bit_cast<Box>(*box)) ? 1 : 0;
}

int bsm_box_is_inside(const bsm_plane* planes, uint32_t plane_count, const bsm_box* box) {
  return is_inside(to_span<Plane>(planes, plane_count), bit_cast<Box>(*box)) ? 1 : 0;
}

int bsm_sphere_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_sphere* sphere) {
  return is_outside(to_span<Plane>(planes, plane_count), bit_cast<Sphere>(*sphere)) ? 1 : 0;
}

int bsm_sphere_is_inside(const bsm_plane* planes, uint32_t plane_count, const bsm_sphere* sphere) {
  return is_inside(to_span<Plane>(planes, plane_count), bit_cast<Sphere>(*sphere)) ? 1 : 0;
}

int bsm_oriented_box_is_outside(const bsm_plane* planes, uint32_t plane_count, const bsm_oriented_box* box) {
  return is_outside(to_span<Plane>(planes, plane_count), bit_cast<OrientedBox>(*box)) ? 1 : 0;
}

int bsm_oriented_box_is_inside(const bsm_plane* planes, uint32_t plane_count, const bsm_oriented_box* box) {
  return is_inside(to_span<Plane>(planes, plane_count), bit_cast<OrientedBox>(*box)) ? 1 : 0;
}
