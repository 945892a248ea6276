#include "bounds/clip/pads.hpp"

#include <cassert>
#include <cmath>

#include "geometry/rounding.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bounds/clip/pads.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "motion/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cooker::HWY_NAMESPACE {
namespace {

// Bounds on a sum of morph weights times constant vectors, in mesh space.
struct MorphSum {
  RateDoubles rates;
  Doubles error;  // How far the true sum may be from the one that the rates describe.
};

HWY_INLINE MorphSum with_term(const MorphSum& sum, const RateDoubles& weight, double weight_error,
                              double vector_length) {
  const Doubles factor = all(vector_length);
  return {{sum.rates.size + weight.size * factor, sum.rates.speed + weight.speed * factor,
           sum.rates.bend + weight.bend * factor},
          sum.error + all(weight_error) * factor};
}

// The pad of L x, for a joint's linear part L and a constant x of length 1.
HWY_INLINE Allowances pad_per_length(const BoundedAffine& joint, size_t at) {
  return load(joint.linear_slack, at) + chord_distance(load(joint.linear.bend, at));
}

// The pad of L m, for a morph sum m. Its bend is L'' m + 2 L' m' + L m''. With ~ for the true values, its slack is
// (L~ - L) m + L~ (m~ - m).
HWY_INLINE Allowances morph_pad(const BoundedAffine& joint, const MorphSum& sum, size_t at) {
  const RateDoubles linear = load(joint.linear, at);
  const Doubles bend_from_morphs = all(2) * linear.speed * sum.rates.speed + linear.size * sum.rates.bend;
  return pad_per_length(joint, at) * sum.rates.size + chord_distance(bend_from_morphs) +
         only_with_margins(linear.size * sum.error);
}

// The pad of D v, for a joint's map D and any constant v in the sphere.
HWY_INLINE Allowances sphere_pad(const BoundedAffine& joint, const CookedSphere& sphere, size_t at) {
  const Doubles lever = length(all(glm::dvec3(sphere.center)) - load(joint.pivot, at)) + all(sphere.radius);
  return load(joint.pivot_slack, at) + chord_distance(load(joint.pivot_bend, at)) + pad_per_length(joint, at) * lever;
}

// At least the distance of the joint's origin from zero, at either end. It is not finite if the ends are not.
HWY_INLINE Doubles origin_size(const BoundedAffine& joint, size_t at) {
  Doubles sum = all(0);
  for (const MatrixLanes& end : joint.ends) {
    const Vectors origin = load(end[3], at);
    sum = sum + (hn::Abs(origin.x) + hn::Abs(origin.y) + hn::Abs(origin.z));
  }
  return sum;
}

HWY_INLINE Allowances where(hn::Mask<Tag> condition, const Allowances& then, double otherwise) {
  return {hn::IfThenElse(condition, then.as_authored, all(otherwise)),
          hn::IfThenElse(condition, then.with_margins, all(otherwise))};
}

}  // namespace

// D_j takes mesh space, as joint j carries it, to the origin's space, and L_j is its linear part. The chord of a sum is
// the sum of the chords, so pads add up as their terms do.
//
// A vertex is sum_j w_j D_j v, where v is its position plus its morphs. No w_j exceeds the joint's max_weight.
//
// An edge between the morphed vertices a and b is
//
//     sum_j w_j(a) L_j (a - b)  +  sum_j (w_j(a) - w_j(b)) (D_j b - b).
//
// The first sum gives per_length and per_morph_change, and the second per_weight_change. Subtracting b there changes
// nothing, since the weights' changes add up to zero, but it removes the principal joint, whose D is the identity.
// Both sums are small for a short edge, which two vertex pads would not be.
void compute_pads(const VertexCluster& cluster, const ClusterMotion& motion, Pads& pads) {
  const Doubles zero = all(0);
  const double sphere_extent = glm::length(glm::dvec3(cluster.sphere.center)) + cluster.sphere.radius;
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    MorphSum offset = {{zero, zero, zero}, zero};  // What the morphs add to any one vertex.
    MorphSum unit_offset = offset;                 // What they add to an edge whose morph_change is 1.
    for (size_t k = 0; k < cluster.morphs.size(); ++k) {
      const RateDoubles weight = load(motion.morph_weights[k]->rates, at);
      offset = with_term(offset, weight, motion.morph_error, cluster.morphs[k].longest);
      unit_offset = with_term(unit_offset, weight, motion.morph_error, 1);
    }
    // That of b alone, in D_j b - b.
    const Allowances offset_pad = only_with_margins(offset.error) + chord_distance(offset.rates.bend);

    const Allowances none = {zero, zero};
    Allowances weighted_vertex = none;
    Allowances largest_vertex = none;
    Allowances weighted_per_length = none;
    Allowances largest_per_length = none;
    Allowances per_weight_change = none;
    Allowances per_morph_change = none;
    Doubles sizes = zero;
    Doubles origins = zero;
    for (size_t j = 0; j < motion.joints.size(); ++j) {
      const BoundedAffine& joint = *motion.joints[j];
      const Doubles max_weight = all(cluster.joints[j].max_weight);
      const Allowances per_length = pad_per_length(joint, at);
      Allowances vertex = sphere_pad(joint, cluster.sphere, at);
      if (!cluster.morphs.empty()) {
        vertex = vertex + morph_pad(joint, offset, at);
        per_morph_change = per_morph_change + morph_pad(joint, unit_offset, at) * max_weight;
      }
      if (j != motion.principal) {
        vertex = vertex + only_with_margins(load(motion.position_slack, at));
        per_weight_change = larger(per_weight_change, (vertex + offset_pad) * max_weight);
      }
      weighted_vertex = weighted_vertex + vertex * max_weight;
      weighted_per_length = weighted_per_length + per_length * max_weight;
      largest_vertex = larger(largest_vertex, vertex);
      largest_per_length = larger(largest_per_length, per_length);
      sizes = sizes + load(joint.linear.size, at);
      origins = origins + origin_size(joint, at);
    }
    // The kernels' rounding, when they place a point within `extent` of zero. Each morph is one more rounded sum.
    const Doubles extent = all(sphere_extent) + offset.rates.size;
    const Doubles per_edge =
        all(kRounding * static_cast<double>(1 + cluster.morphs.size())) * (sizes * extent + origins);
    // The sums carry a NaN along, which `larger` and `smaller` might drop.
    const auto is_bounded = weighted_vertex.with_margins + per_edge < all(HUGE_VAL);
    // Weights sum to 1, so the largest term bounds a weighted sum as well.
    store(where(is_bounded, smaller(weighted_vertex, largest_vertex) + per_edge, HUGE_VAL), pads.vertex, at);
    store(where(is_bounded, smaller(weighted_per_length, largest_per_length), 0), pads.per_length, at);
    store(where(is_bounded, per_weight_change, 0), pads.per_weight_change, at);
    store(where(is_bounded, per_morph_change, 0), pads.per_morph_change, at);
    store(hn::IfThenElse(is_bounded, per_edge, all(HUGE_VAL)), pads.per_edge, at);
    store(offset.rates.size + offset.error, pads.morph_distance, at);
    store(origins, pads.origins, at);
  }
}

}  // namespace cooker::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cooker {
namespace {

HWY_EXPORT(compute_pads);

}  // namespace

void gather_motion(const VertexCluster& cluster, std::span<const uint32_t> slots, uint32_t principal,
                   BlockMotion& block, ClusterMotion& motion) {
  assert(slots.size() == cluster.joints.size());
  motion.joints.resize(slots.size());
  motion.principal = kNone;
  for (uint32_t j = 0; j < slots.size(); ++j) {
    motion.joints[j] = &block.joint(slots[j]);
    if (cluster.joints[j].palette_index == principal) motion.principal = j;
  }
  motion.morph_weights.resize(cluster.morphs.size());
  for (size_t k = 0; k < cluster.morphs.size(); ++k)
    motion.morph_weights[k] = &block.morph_weight(cluster.morphs[k].target);
  motion.morph_error = block.morph_error();
  motion.position_slack = block.position_slack();
}

Pads pads_of(const VertexCluster& cluster, const ClusterMotion& motion) {
  assert(motion.joints.size() == cluster.joints.size() && motion.morph_weights.size() == cluster.morphs.size());
  Pads pads;
  HWY_DYNAMIC_DISPATCH(compute_pads)(cluster, motion, pads);
  return pads;
}

}  // namespace cooker
#endif
