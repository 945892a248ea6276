#include "strict_float.hpp"

#include "morphs.hpp"

#include "arithmetic.hpp"
#include "tables.hpp"

namespace boundsmith::detail {
namespace {

// A weighted sum of intervals, in double precision, where its rounding is far below that of the floats it ends as.
struct IntervalSum {
  double low = 0, high = 0;
  double size = 0;  // Of all its terms. Not finite if one of them was not.

  void add(double weight, float from, float to) {
    low += weight * (weight < 0 ? to : from);
    high += weight * (weight < 0 ? from : to);
    size += absolute(weight) * (absolute(from) + absolute(to));
  }
};

constexpr float Vec3::*kAxisOf[] = {&Vec3::x, &Vec3::y, &Vec3::z};

}  // namespace

// A morphed vertex is v + sum_k w_k d_k, and also (1 - sum_k w_k) v + sum_k w_k (v + d_k). Each sum gives a box, and
// the vertex is in both. The first is the tighter for a face's small offsets, and the second for a flipbook's whole
// shapes.
JointBox morphed_joint_box(const Mesh& mesh, size_t index, std::span<const float> weights) {
  const UnmorphedJoint& joint = array_field<UnmorphedJoint>(mesh, mesh_field::kUnmorphedJoints)[index];
  JointBox result = mesh.joint_boxes[index];
  if (joint.morph_count == 0) return result;
  const std::span<const JointMorph> morphs =
      array_field<JointMorph>(mesh, mesh_field::kJointMorphs).subspan(joint.first_morph, joint.morph_count);
  for (const auto axis : kAxisOf) {
    IntervalSum by_offsets, by_shapes;
    double base_weight = 1;
    for (const JointMorph& morph : morphs) {
      const double weight = weights[morph.target];
      if (weight == 0) continue;
      by_offsets.add(weight, morph.offsets.min.*axis, morph.offsets.max.*axis);
      by_shapes.add(weight, morph.shape.min.*axis, morph.shape.max.*axis);
      base_weight -= weight;
    }
    by_offsets.add(1, joint.box.min.*axis, joint.box.max.*axis);
    by_shapes.add(base_weight, joint.box.min.*axis, joint.box.max.*axis);
    const double low = larger(by_offsets.low, by_shapes.low), high = smaller(by_offsets.high, by_shapes.high);
    // One kRounding is what every joint box includes, and the other covers narrowing to floats.
    const double slack =
        kRounding * (2 * larger(absolute(low), absolute(high)) + 0x1p-10 * (by_offsets.size + by_shapes.size));
    result.center.*axis = static_cast<float>((low + high) / 2);
    result.half_size.*axis = static_cast<float>((high - low) / 2 + slack);
  }
  return result;
}

// Each target moves the centre by the middle of its offsets, and widens the sphere and the twist by the rest.
LiveMeshlet morphed_meshlet(const Mesh& mesh, size_t index, std::span<const float> weights) {
  const UnmorphedMeshlet& unmorphed = array_field<UnmorphedMeshlet>(mesh, mesh_field::kUnmorphedMeshlets)[index];
  LiveMeshlet result = mesh.live_meshlets[index];
  if (unmorphed.morph_count == 0) return result;
  const std::span<const MeshletMorph> morphs = array_field<MeshletMorph>(mesh, mesh_field::kMeshletMorphs);
  double x = result.center.x, y = result.center.y, z = result.center.z;
  double radius = unmorphed.radius, twist = 0;
  for (const MeshletMorph& morph : morphs.subspan(unmorphed.first_morph, unmorphed.morph_count)) {
    const double weight = weights[morph.target];
    if (weight == 0) continue;
    x += weight * morph.offsets.center.x;
    y += weight * morph.offsets.center.y;
    z += weight * morph.offsets.center.z;
    radius += absolute(weight) * morph.offsets.radius;
    twist += absolute(weight) * morph.twist;
  }
  result.center = {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z)};
  result.radius = static_cast<float>(radius + kRounding * (radius + magnitude(result.center)));
  result.morph_twist = static_cast<float>(twist * (1 + kRounding));
  return result;
}

float weight_excess(const Mesh& mesh, std::span<const float> weights) {
  const std::span<const float> limits = array_field<float>(mesh, mesh_field::kMorphLimits);
  float excess = 1;
  for (size_t k = 0; k < weights.size(); ++k) {
    if (absolute(weights[k]) > limits[k]) excess = larger(excess, absolute(weights[k]) / limits[k] * (1 + kRounding));
  }
  return excess;
}

}  // namespace boundsmith::detail
