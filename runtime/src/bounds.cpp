#include <boundsmith/bounds.hpp>

#include "kernels.hpp"
#include "quantised.hpp"

namespace boundsmith {

using namespace detail;

// x - P_p v = sum_j w_j (P_j - P_p) v, and v lies within radius_j of center_j wherever w_j is not zero.
float detail::influence_reach(const Mesh& mesh, uint32_t meshlet, const Palette& palette) {
  const uint32_t first = mesh.influence_starts[meshlet], count = mesh.influence_starts[meshlet + 1] - first;
  if (count == 0) return 0;
  const Affine principal = matrix_at(palette, mesh.meshlets[meshlet].joint);
  double reach = 0;
  for (const Influence& influence : mesh.influences.subspan(first, count)) {
    const Affine other = matrix_at(palette, influence.joint);
    const Affine d = {sub(other.x, principal.x), sub(other.y, principal.y), sub(other.z, principal.z),
                      sub(other.origin, principal.origin)};
    const float slack = kRounding * (linear_magnitude(d) * magnitude(influence.center) + magnitude(d.origin));
    reach +=
        influence.max_weight * (length(apply(d, influence.center)) + largest_stretch(d) * influence.radius + slack);
  }
  return static_cast<float>(reach) * (1 + 2 * kRounding);
}

Box live_box(const Mesh& mesh, const Palette& palette) {
  return covers(palette, mesh) ? best::live_box(mesh.joint_boxes, palette) : kUnboundedBox;
}

Box live_box(const Mesh& mesh, const Palette& palette, const Mat4& entity_from_world) {
  if (!covers(palette, mesh)) return kUnboundedBox;
  const Affine e = to_affine(entity_from_world);
  Box result;
  for (const JointBox& box : mesh.joint_boxes) {
    const Affine m = matrix_at(palette, box.joint);
    const Affine turned = {apply_linear(e, m.x), apply_linear(e, m.y), apply_linear(e, m.z), {}};
    const Vec3 slack = scale(apply(abs(e), apply(abs(m), add(abs(box.center), box.half_size))), kRounding);
    const Vec3 middle = apply(e, apply(m, box.center)), half = add(apply_linear(abs(turned), box.half_size), slack);
    const Box moved = {sub(middle, half), add(middle, half)};
    result = merge(&box == mesh.joint_boxes.data() ? moved : result, moved);
  }
  return result;
}

void live_boxes(const Mesh& mesh, std::span<const Palette> palettes, std::span<Box> boxes) {
  for (size_t i = 0; i < std::min(palettes.size(), boxes.size()); ++i) boxes[i] = live_box(mesh, palettes[i]);
}

Box clip_box(const Instance& instance, Row row) {
  const auto index = static_cast<uint32_t>(row);
  return index < instance.boxes.size() ? instance.boxes[index] : kUnboundedBox;
}

Sphere meshlet_sphere(const Mesh& mesh, uint32_t meshlet, Row row, const Palette& palette) {
  if (meshlet >= mesh.meshlets.size() || !covers(palette, mesh)) return {{}, kInfinity};
  const Meshlet& reference = mesh.meshlets[meshlet];
  const std::span<const MeshletBound> bounds = meshlet_bounds(mesh, row);
  const float factor = decode_factor((bounds.empty() ? mesh.any_pose_bounds : bounds)[meshlet]);
  Sphere sphere =
      transform(to_mat4(matrix_at(palette, reference.joint)), Sphere{reference.center, reference.radius * factor});
  if (bounds.empty()) sphere.radius += influence_reach(mesh, meshlet, palette);
  if (std::isnan(sphere.radius)) sphere.radius = kInfinity;
  return sphere;
}

Bounds make_bounds(const Box& local_box, const Mat4& world_from_local) {
  if (!is_finite(local_box)) return {kUnboundedBox, kUnboundedBox, {xyz(world_from_local.columns[3]), kInfinity}};
  const Vec3 middle = center(local_box);
  const Sphere local_sphere = {middle, length(half_size(local_box)) * (1 + kRounding) + kRounding * magnitude(middle)};
  return {local_box, transform(world_from_local, local_box), transform(world_from_local, local_sphere)};
}

Bounds make_bounds(const Instance& instance, const Mesh& mesh, const Placement& placement) {
  const Mat4& world_from_local = placement.world_from_local;
  if (placement.policy == Policy::kLiveJoints) return make_bounds(live_box(mesh, placement.palette), world_from_local);
  if (placement.policy == Policy::kClip) return make_bounds(clip_box(instance, placement.row), world_from_local);
  const Bounds bind = make_bounds(mesh.bind_box, world_from_local);
  if (placement.policy == Policy::kBindPose) return bind;
  return {kUnboundedBox, kUnboundedBox, {bind.world_sphere.center, kInfinity}};
}

}  // namespace boundsmith
