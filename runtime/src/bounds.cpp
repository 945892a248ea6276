#include "strict_float.hpp"

#include <boundsmith/bounds.hpp>

#include "kernels.hpp"
#include "morphs.hpp"

namespace boundsmith {

using namespace detail;

// x - P_p v = sum_j w_j (P_j - P_p) v, and v lies within radius_j of center_j wherever w_j is not zero.
float Influences::pull(uint32_t meshlet) {
  const uint32_t first = mesh_.influence_starts[meshlet], count = mesh_.influence_starts[meshlet + 1] - first;
  const uint32_t principal = mesh_.meshlets[meshlet].joint;
  double sum = 0;
  for (const Influence& influence : mesh_.influences.subspan(first, count)) {
    Pair& pair = pairs_[influence.joint % kPairs];
    if (pair.principal != principal || pair.other != influence.joint) {
      const Affine a = matrix_at(palette_, influence.joint), b = matrix_at(palette_, principal);
      const Affine d = {sub(a.x, b.x), sub(a.y, b.y), sub(a.z, b.z), sub(a.origin, b.origin)};
      pair = {principal, influence.joint, d, largest_stretch(d), linear_magnitude(d), magnitude(d.origin)};
    }
    const float slack = kRounding * (pair.linear_size * magnitude(influence.center) + pair.origin_size);
    sum += influence.max_weight *
           (length(apply(pair.difference, influence.center)) + pair.stretch * influence.radius + slack);
  }
  return static_cast<float>(sum) * (1 + 2 * kRounding);
}

namespace {

Box morphed_live_box(const Mesh& mesh, const Palette& palette, std::span<const float> weights) {
  constexpr size_t kAtOnce = 32;
  JointBox joints[kAtOnce];
  Box result;
  for (size_t first = 0; first < mesh.joint_boxes.size(); first += kAtOnce) {
    const size_t count = std::min(kAtOnce, mesh.joint_boxes.size() - first);
    for (size_t k = 0; k < count; ++k) joints[k] = morphed_joint_box(mesh, first + k, weights);
    Box box;
    best::live_boxes({joints, count}, {&palette, 1}, &box);
    result = first == 0 ? box : merge(result, box);
  }
  return result;
}

// The mesh's box in its own space.
Box bind_box(const Mesh& mesh, std::span<const float> weights) {
  if (weights.empty()) return mesh.bind_box;
  Box result;
  for (size_t i = 0; i < mesh.joint_boxes.size(); ++i) {
    const JointBox joint = morphed_joint_box(mesh, i, weights);
    const Box box = {sub(joint.center, joint.half_size), add(joint.center, joint.half_size)};
    result = i == 0 ? box : merge(result, box);
  }
  return result;
}

}  // namespace

float radius_factor(MeshletBound bound) { return decode_factor(bound); }
float cone_sine(MeshletBound bound) { return decode_sine(bound); }

Box live_box(const Mesh& mesh, const Palette& palette) {
  if (!covers(palette, mesh)) return kUnboundedBox;
  const std::span<const float> weights = usable_weights(mesh, palette);
  if (!weights.empty()) return morphed_live_box(mesh, palette, weights);
  Box box;
  best::live_boxes(mesh.joint_boxes, {&palette, 1}, &box);
  return box;
}

Box live_box(const Mesh& mesh, const Palette& palette, const Mat4& entity_from_world) {
  if (!covers(palette, mesh)) return kUnboundedBox;
  const Affine e = to_affine(entity_from_world);
  Box result;
  const std::span<const float> weights = usable_weights(mesh, palette);
  for (size_t i = 0; i < mesh.joint_boxes.size(); ++i) {
    const JointBox box = weights.empty() ? mesh.joint_boxes[i] : morphed_joint_box(mesh, i, weights);
    const Affine m = matrix_at(palette, box.joint);
    const Affine turned = {apply_linear(e, m.x), apply_linear(e, m.y), apply_linear(e, m.z), {}};
    const Vec3 slack = scale(apply(abs(e), apply(abs(m), add(abs(box.center), box.half_size))), kRounding);
    const Vec3 middle = apply(e, apply(m, box.center)), half = add(apply_linear(abs(turned), box.half_size), slack);
    const Box moved = {sub(middle, half), add(middle, half)};
    result = merge(i == 0 ? moved : result, moved);  // The first is merged too, which makes a NaN unbounded.
  }
  return result;
}

void live_boxes(const Mesh& mesh, std::span<const Palette> palettes, std::span<Box> boxes) {
  const size_t count = std::min(palettes.size(), boxes.size());
  for (size_t first = 0, end = 0; first < count; first = end) {
    // The kernel takes a run of palettes of one layout, which share the cooked joint boxes.
    const auto joins_run = [&](const Palette& palette) {
      return covers(palette, mesh) && palette.layout == palettes[first].layout && usable_weights(mesh, palette).empty();
    };
    while (end < count && joins_run(palettes[end])) ++end;
    if (end == first) {
      boxes[first] = live_box(mesh, palettes[first]);
      ++end;
    } else {
      best::live_boxes(mesh.joint_boxes, palettes.subspan(first, end - first), &boxes[first]);
    }
  }
}

Box clip_box(const Instance& instance, Row row) {
  const auto index = static_cast<uint32_t>(row);
  if (index < instance.boxes.size()) return instance.boxes[index];
  const uint32_t blend = index - static_cast<uint32_t>(Row::kAnyBlend);
  return row >= Row::kAnyBlend && blend < instance.blend_boxes.size() ? instance.blend_boxes[blend] : kUnboundedBox;
}

Sphere meshlet_sphere(const Mesh& mesh, uint32_t meshlet, Row row, const Palette& palette) {
  if (meshlet >= mesh.meshlets.size() || !covers(palette, mesh)) return {{}, kInfinity};
  if (outruns_meshlets(mesh, row, palette)) return {{}, kInfinity};
  const std::span<const MeshletBound> bounds = meshlet_bounds(mesh, row);
  if (bounds.empty() && !mesh.live_meshlets.empty()) return plain::live_sphere(mesh, meshlet, palette);
  const Meshlet& reference = mesh.meshlets[meshlet];
  const float factor = decode_factor((bounds.empty() ? mesh.any_pose_bounds : bounds)[meshlet]);
  Sphere sphere =
      transform(to_mat4(matrix_at(palette, reference.joint)), Sphere{reference.center, reference.radius * factor});
  if (bounds.empty()) sphere.radius += Influences(mesh, palette).pull(meshlet);
  if (is_nan(sphere.radius)) sphere.radius = kInfinity;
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
  const Bounds bind = make_bounds(bind_box(mesh, usable_weights(mesh, placement.palette)), world_from_local);
  if (placement.policy == Policy::kBindPose) return bind;
  return {kUnboundedBox, kUnboundedBox, {bind.world_sphere.center, kInfinity}};
}

}  // namespace boundsmith
