// The kernels for boxes and spheres, without SIMD.
#include "strict_float.hpp"

#include "kernels.hpp"

namespace boundsmith::detail::plain {
namespace {

float distance(const PlaneSet& planes, uint32_t p, const Vec3& point) {
  return planes.x[p] * point.x + planes.y[p] * point.y + (planes.z[p] * point.z + planes.offset[p]);
}

// In each test a NaN or an infinity reaches the limit, and then no distance is below it.

bool box_is_outside(const PlaneSet& planes, const Vec3& low, const Vec3& high) {
  const float limit = -kRounding * (magnitude(low) + magnitude(high));
  for (uint32_t p = 0; p < planes.count; ++p) {
    const Vec3 p_vertex = {planes.x[p] < 0 ? low.x : high.x, planes.y[p] < 0 ? low.y : high.y,
                           planes.z[p] < 0 ? low.z : high.z};
    if (distance(planes, p, p_vertex) < limit) return true;
  }
  return false;
}

bool sphere_is_outside(const PlaneSet& planes, const Vec3& middle, float radius) {
  const float limit = -kRounding * (magnitude(middle) + radius) - radius;
  for (uint32_t p = 0; p < planes.count; ++p) {
    if (distance(planes, p, middle) < limit) return true;
  }
  return false;
}

// The cooker has grown each half size by the rounding of the products here; `round_live_box` adds that of the sums.
Box live_box(std::span<const JointBox> boxes, const Palette& palette) {
  Vec3 low = kUnboundedBox.max, high = kUnboundedBox.min, checksum;
  for (const JointBox& box : boxes) {
    const Affine m = matrix_at(palette, box.joint);
    const Vec3 middle = apply(m, box.center), half = apply_linear(abs(m), box.half_size);
    const Vec3 a = sub(middle, half), b = add(middle, half);
    low = {smaller(low.x, a.x), smaller(low.y, a.y), smaller(low.z, a.z)};
    high = {larger(high.x, b.x), larger(high.y, b.y), larger(high.z, b.z)};
    checksum = add(checksum, a);
  }
  return round_live_box({low, high}, magnitude(checksum));
}

}  // namespace

void live_boxes(std::span<const JointBox> joints, std::span<const Palette> palettes, Box* boxes) {
  for (const Palette& palette : palettes) *boxes++ = live_box(joints, palette);
}

uint32_t cull_objects(const ObjectBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  const Objects& objects = batch.objects;
  uint32_t count = 0;
  for (uint32_t i = first; i < end; ++i) {
    const bool culled =
        (objects.hidden != nullptr && objects.hidden[i] != 0) ||
        (objects.layers != nullptr && (objects.layers[i] & batch.layers) == 0) ||
        (batch.strategy != Strategy::kBox &&
         sphere_is_outside(batch.planes, element(objects.sphere_center, i), objects.sphere_radius[i])) ||
        (batch.strategy != Strategy::kSphereOnly &&
         box_is_outside(batch.planes, element(objects.box_min, i), element(objects.box_max, i)));
    if (!culled) visible[count++] = i;
  }
  return count;
}

}  // namespace boundsmith::detail::plain
