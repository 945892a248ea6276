#include "bounds/clip/kernels.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bounds/clip/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "motion/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cooker::HWY_NAMESPACE {

// At the ends of the pieces, and at their starts too if asked.
template <bool kWithStarts>
HWY_INLINE void place(const VertexCluster& cluster, std::span<const uint32_t> vertices, const ClusterMotion& motion,
                      std::span<PointLanes> points) {
  // A store of lanes may alias anything, so what the loops need is read before them.
  const std::span<const glm::vec3> positions = cluster.positions;
  const std::span<const VertexCluster::Morph> morphs = cluster.morphs;
  const std::span<const VertexCluster::Weight> weights = cluster.weights;
  const std::span<const uint32_t> weight_starts = cluster.weight_starts;
  const std::span<const BoundedAffine* const> joints = motion.joints;
  const uint32_t principal = motion.principal;
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    for (const uint32_t v : vertices) {
      Vectors start = all(glm::dvec3(positions[v]));
      Vectors end = start;
      for (size_t k = 0; k < morphs.size(); ++k) {
        const Vectors offset = all(glm::dvec3(morphs[k].offsets[v]));
        if constexpr (kWithStarts) start = start + offset * load(motion.morph_weights[k]->ends[0], at);
        end = end + offset * load(motion.morph_weights[k]->ends[1], at);
      }
      Vectors start_sum = all(glm::dvec3(0));
      Vectors end_sum = start_sum;
      for (uint32_t i = weight_starts[v]; i < weight_starts[v + 1]; ++i) {
        const Doubles weight = all(weights[i].weight);
        if (weights[i].joint == principal) {
          if constexpr (kWithStarts) start_sum = start_sum + start * weight;
          end_sum = end_sum + end * weight;
        } else {
          const BothEnds<MatrixLanes>& matrices = joints[weights[i].joint]->ends;
          if constexpr (kWithStarts) start_sum = start_sum + transform(matrices[0], at, start) * weight;
          end_sum = end_sum + transform(matrices[1], at, end) * weight;
        }
      }
      if constexpr (kWithStarts) store(start_sum, points[v][0], at);
      store(end_sum, points[v][1], at);
    }
  }
}

void place_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const ClusterMotion& motion,
                    std::span<PointLanes> points) {
  place<true>(cluster, vertices, motion, points);
}

// A pose that two pieces share is rounded in proportion to its own terms, which the pads of both allow for.
void place_next_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const ClusterMotion& motion,
                         std::span<glm::dvec3> last_ends, std::span<PointLanes> points) {
  place<false>(cluster, vertices, motion, points);
  for (const uint32_t v : vertices) {
    for (int axis = 0; axis < 3; ++axis) {
      Lanes& starts = points[v][0][axis];
      const Lanes& ends = points[v][1][axis];
      starts[0] = last_ends[v][axis];
      std::memcpy(&starts[1], ends.data(), (kLaneCount - 1) * sizeof(double));
      last_ends[v][axis] = ends.back();
    }
  }
}

HWY_INLINE Vectors least(const Vectors& a, const Vectors& b) {
  return {hn::Min(a.x, b.x), hn::Min(a.y, b.y), hn::Min(a.z, b.z)};
}
HWY_INLINE Vectors greatest(const Vectors& a, const Vectors& b) {
  return {hn::Max(a.x, b.x), hn::Max(a.y, b.y), hn::Max(a.z, b.z)};
}

// With no store in the loop, the matrices stay in registers.
void place_rigid_box(const VertexCluster& cluster, std::span<const uint32_t> vertices, const BoundedAffine& joint,
                     PointLanes& corners) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    Vectors low = all(glm::dvec3(HUGE_VAL));
    Vectors high = all(glm::dvec3(-HUGE_VAL));
    for (const uint32_t v : vertices) {
      const Vectors position = all(glm::dvec3(cluster.positions[v]));
      const Vectors start = transform(joint.ends[0], at, position);
      const Vectors end = transform(joint.ends[1], at, position);
      low = least(low, least(start, end));
      high = greatest(high, greatest(start, end));
    }
    store(low, corners[0], at);
    store(high, corners[1], at);
  }
}

void farthest_distance(std::span<const PointLanes> points, std::span<const uint32_t> vertices, const glm::dvec3& center,
                       Lanes& result) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    Doubles farthest = all(0);
    for (const uint32_t v : vertices) {
      const Vectors start = load(points[v][0], at) - all(center);
      const Vectors end = load(points[v][1], at) - all(center);
      farthest = hn::Max(farthest, hn::Max(square(start), square(end)));
    }
    store(hn::Sqrt(farthest), result, at);
  }
}

HWY_INLINE void widen_axis(Doubles low, Doubles high, Doubles pad, size_t axis, size_t at, BoxLanes& box) {
  store(hn::Min(low - pad, load(box.low[axis], at)), box.low[axis], at);
  store(hn::Max(high + pad, load(box.high[axis], at)), box.high[axis], at);
}

void widen_boxes(std::span<const PointLanes> points, std::span<const uint32_t> vertices, const Allowance<Lanes>& pads,
                 Allowance<BoxLanes>& boxes, WideBox& at_ends) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    const Allowances pad = load(pads, at);
    const auto is_bounded = pad.with_margins < all(HUGE_VAL);  // Only an overflow prevents that.
    for (int axis = 0; axis < 3; ++axis) {
      Doubles low = all(HUGE_VAL);
      Doubles high = all(-HUGE_VAL);
      for (const uint32_t v : vertices) {
        const Doubles start = load(points[v][0][axis], at);
        const Doubles end = load(points[v][1][axis], at);
        low = hn::Min(low, hn::Min(start, end));
        high = hn::Max(high, hn::Max(start, end));
      }
      low = hn::IfThenElse(is_bounded, low, all(-HUGE_VAL));
      high = hn::IfThenElse(is_bounded, high, all(HUGE_VAL));
      widen_axis(low, high, pad.as_authored, axis, at, boxes.as_authored);
      widen_axis(low, high, pad.with_margins, axis, at, boxes.with_margins);
      at_ends.min[axis] = std::min(at_ends.min[axis], least_lane(low));
      at_ends.max[axis] = std::max(at_ends.max[axis], greatest_lane(high));
    }
  }
}

HWY_INLINE hn::Mask<Tag> is_between(Doubles start, Doubles end, Doubles radius, double low, double high) {
  return hn::And(hn::Min(start, end) - radius > all(low), hn::Max(start, end) + radius < all(high));
}

// A vertex is a blend of where its joints put it, and each joint keeps it in a ball around the chord of the sphere's
// centre. A box is convex, so it holds all of that if it holds each joint's ball at both ends.
bool stays_inside(const CookedSphere& sphere, std::span<const uint32_t> slots, std::span<const JointReach> joints,
                  const WideBox& box) {
  const Vectors center = all(glm::dvec3(sphere.center));
  for (const uint32_t slot : slots) {
    const BoundedAffine& joint = *joints[slot].joint;
    for (size_t at = 0; at < kLaneCount; at += kStride) {
      const Vectors start = transform(joint.ends[0], at, center);
      const Vectors end = transform(joint.ends[1], at, center);
      const Doubles radius = load(joint.linear.size, at) * all(sphere.radius) + load(joints[slot].extra, at);
      const auto along_x = is_between(start.x, end.x, radius, box.min.x, box.max.x);
      const auto along_y = is_between(start.y, end.y, radius, box.min.y, box.max.y);
      const auto along_z = is_between(start.z, end.z, radius, box.min.z, box.max.z);
      if (!hn::AllTrue(Tag(), hn::And(along_x, hn::And(along_y, along_z)))) return false;
    }
  }
  return true;
}

HWY_INLINE Doubles edge_pad(const Edge& edge, const EdgePadLanes& pads, size_t at) {
  return load(pads.per_length, at) * all(edge.length) + load(pads.per_weight_change, at) * all(edge.weight_change) +
         (load(pads.per_morph_change, at) * all(edge.morph_change) + load(pads.per_edge, at));
}

// Where a face's normal can be during a piece: within `error` of the line from `start` to `end`.
struct NormalPath {
  Vectors start, end;
  Doubles error;
};

// Let the edges' chords be u = u0 + t du and v = v0 + t dv. Multiplied out, u x v is
// (1 - t) n0 + t n1 - t (1 - t) du x dv, and t (1 - t) is at most 1/4. The true edges are within their pads of u and v,
// which changes the product by at most pad_u |v| + pad_v |u| + pad_u pad_v. On a chord, a length peaks at an end.
HWY_INLINE NormalPath normal_path(const ConeQuery& query, const Face& face, size_t at) {
  const PointLanes& a = query.points[face.corners[0]];
  const PointLanes& b = query.points[face.corners[1]];
  const PointLanes& c = query.points[face.corners[2]];
  const Vectors u0 = load(b[0], at) - load(a[0], at);
  const Vectors v0 = load(c[0], at) - load(a[0], at);
  const Vectors u1 = load(b[1], at) - load(a[1], at);
  const Vectors v1 = load(c[1], at) - load(a[1], at);
  const Vectors bulge = cross(u1 - u0, v1 - v0);
  const Doubles pad_u = edge_pad(face.edges[0], query.pads, at);
  const Doubles pad_v = edge_pad(face.edges[1], query.pads, at);
  // One root serves for three terms: x + y + z <= sqrt(3 (x^2 + y^2 + z^2)).
  const Doubles squares = pad_u * pad_u * hn::Max(dot(v0, v0), dot(v1, v1)) +
                          pad_v * pad_v * hn::Max(dot(u0, u0), dot(u1, u1)) + all(1.0 / 16) * dot(bulge, bulge);
  return {cross(u0, v0), cross(u1, v1), hn::Sqrt(all(3) * squares) + pad_u * pad_v};
}

// A normal, measured against the cone's axis.
struct AxialNormal {
  Doubles square;         // Its length, squared.
  Doubles along;          // Its length along the axis.
  Doubles across_square;  // Its distance from the axis, squared.
};

HWY_INLINE AxialNormal against_axis(const Vectors& normal, const Vectors& axis) {
  const Doubles whole = square(normal);
  const Doubles along = dot(normal, axis);
  return {whole, along, hn::Abs(whole - along * along)};
}

// Whether (along - error) / (across + error) exceeds `cotangent`, rearranged to need no root and no division.
HWY_INLINE hn::Mask<Tag> ball_is_inside(const AxialNormal& normal, Doubles error, Doubles cotangent) {
  const Doubles spare = normal.along - error * (all(1) + cotangent);
  return hn::And(spare > all(0), spare * spare > cotangent * cotangent * normal.across_square);
}

// A cone under 90 degrees is convex. So it holds a whole NormalPath if it holds the balls of radius `error` around both
// ends. Every point of such a ball is at least along - error along the axis, and at most across + error from it.
void cone_cotangents(const ConeQuery& query, std::span<double> face_bounds, ConeLanes& result) {
  const Vectors axis = all(query.axis);
  const Doubles shortest = all(query.least_normal);
  const Doubles no_limit = all(HUGE_VAL);  // The cotangent of a face that does not count.
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    Doubles seen = no_limit;
    Doubles bound = no_limit;
    Doubles known = all(query.known_cotangent);
    for (size_t f = 0; f < query.faces.size(); ++f) {
      const NormalPath path = normal_path(query, query.faces[f], at);
      const Doubles error = path.error;
      const AxialNormal start = against_axis(path.start, axis);
      const AxialNormal end = against_axis(path.end, axis);
      // Most faces stay inside the cone that has been seen already.
      const auto inside = hn::And(ball_is_inside(start, error, known), ball_is_inside(end, error, known));
      if (hn::AllTrue(Tag(), inside)) continue;

      // From here on, lanes that are inside must not count, or the result would depend on the vectors' width.
      const Doubles start_across = hn::Sqrt(start.across_square);
      const Doubles end_across = hn::Sqrt(end.across_square);
      const Doubles at_start = hn::IfThenElse(start.square > shortest * shortest, start.along / start_across, no_limit);
      const Doubles at_end = hn::IfThenElse(end.square > shortest * shortest, end.along / end_across, no_limit);
      seen = hn::Min(seen, hn::IfThenElse(inside, no_limit, hn::Min(at_start, at_end)));
      known = hn::Max(hn::Min(known, seen), all(0));  // At zero there is no cone, and nothing more to learn.

      Doubles own = hn::Min((start.along - error) / (start_across + error), (end.along - error) / (end_across + error));
      // A ball that crosses the plane at right angles to the axis leaves no cone, and neither does a NaN.
      own = hn::IfThenElseZero(hn::And(start.along > error, end.along > error), own);
      // The normal is never longer than the longer end plus the error.
      const Doubles room = shortest - error;
      const auto stays_exempt = hn::And(room > all(0), hn::Max(start.square, end.square) < room * room);
      own = hn::IfThenElse(hn::Or(inside, stays_exempt), no_limit, own);
      bound = hn::Min(bound, own);
      face_bounds[f] = std::min(face_bounds[f], least_lane(own));
    }
    store(seen, result.seen, at);
    store(bound, result.bound, at);
  }
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace cooker::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cooker {
namespace {

HWY_EXPORT(place_vertices);
HWY_EXPORT(place_next_vertices);
HWY_EXPORT(place_rigid_box);
HWY_EXPORT(farthest_distance);
HWY_EXPORT(widen_boxes);
HWY_EXPORT(stays_inside);
HWY_EXPORT(cone_cotangents);
HWY_EXPORT(target_name);

}  // namespace

void place_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const ClusterMotion& motion,
                    std::span<PointLanes> points) {
  assert(points.size() >= cluster.positions.size());
  assert(motion.joints.size() == cluster.joints.size() && motion.morph_weights.size() == cluster.morphs.size());
  HWY_DYNAMIC_DISPATCH(place_vertices)(cluster, vertices, motion, points);
}

void place_next_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const ClusterMotion& motion,
                         std::span<glm::dvec3> last_ends, std::span<PointLanes> points) {
  assert(points.size() >= cluster.positions.size() && last_ends.size() == cluster.positions.size());
  HWY_DYNAMIC_DISPATCH(place_next_vertices)(cluster, vertices, motion, last_ends, points);
}

void place_rigid_box(const VertexCluster& cluster, std::span<const uint32_t> vertices, const BoundedAffine& joint,
                     PointLanes& corners) {
  assert(cluster.is_rigid() && !vertices.empty());
  HWY_DYNAMIC_DISPATCH(place_rigid_box)(cluster, vertices, joint, corners);
}

Lanes farthest_distance(std::span<const PointLanes> points, std::span<const uint32_t> vertices,
                        const glm::dvec3& center) {
  Lanes result;
  HWY_DYNAMIC_DISPATCH(farthest_distance)(points, vertices, center, result);
  return result;
}

WideBox widen_boxes(std::span<const PointLanes> points, std::span<const uint32_t> vertices,
                    const Allowance<Lanes>& pads, Allowance<BoxLanes>& boxes) {
  assert(!vertices.empty());
  WideBox at_ends;
  HWY_DYNAMIC_DISPATCH(widen_boxes)(points, vertices, pads, boxes, at_ends);
  return at_ends;
}

bool stays_inside(const CookedSphere& sphere, std::span<const uint32_t> slots, std::span<const JointReach> joints,
                  const WideBox& box) {
  return HWY_DYNAMIC_DISPATCH(stays_inside)(sphere, slots, joints, box);
}

ConeLanes cone_cotangents(const ConeQuery& query, std::span<double> face_bounds) {
  assert(face_bounds.size() == query.faces.size());
  assert(query.known_cotangent > 0);
  ConeLanes result;
  HWY_DYNAMIC_DISPATCH(cone_cotangents)(query, face_bounds, result);
  return result;
}

const char* simd_target_name() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace cooker
#endif
