#include "kernels.hpp"

namespace boundsmith::detail::plain {
namespace {

float distance(const float* x, const float* y, const float* z, const float* offset, uint32_t plane, const Vec3& point) {
  return x[plane] * point.x + y[plane] * point.y + (z[plane] * point.z + offset[plane]);
}

// In each test a NaN or an infinity reaches the limit, and then no distance is below it.

bool box_is_outside(const PlaneSet& planes, const Vec3& low, const Vec3& high) {
  const float limit = -kRounding * (magnitude(low) + magnitude(high));
  for (uint32_t p = 0; p < planes.count; ++p) {
    const Vec3 p_vertex = {planes.x[p] < 0 ? low.x : high.x, planes.y[p] < 0 ? low.y : high.y,
                           planes.z[p] < 0 ? low.z : high.z};
    if (distance(planes.x, planes.y, planes.z, planes.offset, p, p_vertex) < limit) return true;
  }
  return false;
}

bool sphere_is_outside(const PlaneSet& planes, const Vec3& middle, float radius) {
  const float limit = -kRounding * (magnitude(middle) + radius) - radius;
  for (uint32_t p = 0; p < planes.count; ++p) {
    if (distance(planes.x, planes.y, planes.z, planes.offset, p, middle) < limit) return true;
  }
  return false;
}

// Every point of the ball is seen from behind by every normal of the cone if, with d from the eye to the centre,
// |d| cos(angle(d, axis) + A) > radius. That is implied by d . axis - radius > |d| sin A, tested here squared.
bool faces_away(const JointView& view, const Meshlet& meshlet, float radius, float sine) {
  const Vec3 d = sub(scale(meshlet.center, view.eye.w), xyz(view.eye));
  const float slack = 2 * kRounding * ((magnitude(meshlet.center) + radius) * view.eye.w + view.eye_magnitude);
  const float margin = view.winding * dot(d, meshlet.cone_axis) - (radius * view.eye.w + slack);
  return margin > kLeastMargin && margin * margin > sine * sine * dot(d, d);
}

// The cooker has grown each half size by the rounding of the products here; `round_live_box` adds that of the sums.
Box live_box(std::span<const JointBox> boxes, const Palette& palette) {
  Vec3 low = kUnboundedBox.max, high = kUnboundedBox.min, checksum;
  for (const JointBox& box : boxes) {
    const Affine m = matrix_at(palette, box.joint);
    const Vec3 middle = apply(m, box.center), half = apply_linear(abs(m), box.half_size);
    const Vec3 a = sub(middle, half), b = add(middle, half);
    low = {std::min(low.x, a.x), std::min(low.y, a.y), std::min(low.z, a.z)};
    high = {std::max(high.x, b.x), std::max(high.y, b.y), std::max(high.z, b.z)};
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

uint32_t cull_meshlets(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  JointView view;
  Influences influences(batch.mesh, batch.palette);
  uint32_t count = 0;
  for (uint32_t i = first; i < end; ++i) {
    const Meshlet& meshlet = batch.mesh.meshlets[i];
    if (i == first || meshlet.joint != batch.mesh.meshlets[i - 1].joint) view_from_joint(batch, meshlet.joint, view);
    const float radius = meshlet.radius * decode_factor(batch.bounds[i]);
    float slack = view.slack_per_unit * (magnitude(meshlet.center) + radius) + view.slack;
    if (batch.any_pose) slack += influences.reach(i);
    bool culled = false;
    for (uint32_t p = 0; p < batch.planes.count && !culled; ++p) {
      culled = distance(view.x, view.y, view.z, view.offset, p, meshlet.center) + view.stretch[p] * radius < -slack;
    }
    if (!culled && !faces_away(view, meshlet, radius, decode_sine(batch.bounds[i]))) visible[count++] = i;
  }
  return count;
}

}  // namespace boundsmith::detail::plain
