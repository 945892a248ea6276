#include "bounds/clip/kernels.hpp"

#include <cassert>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bounds/clip/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cooker::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kLaneCount>;
using Doubles = hn::Vec<Tag>;
constexpr size_t kStride = hn::MaxLanes(Tag());

struct Vectors {
  Doubles x, y, z;
};

HWY_INLINE Doubles all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vectors all(const glm::dvec3& v) { return {all(v.x), all(v.y), all(v.z)}; }
HWY_INLINE Doubles load(const Lanes& lanes, size_t at) { return hn::Load(Tag(), lanes.data() + at); }
HWY_INLINE Vectors load(const Lanes* v, size_t at) { return {load(v[0], at), load(v[1], at), load(v[2], at)}; }
HWY_INLINE void store(Doubles value, Lanes& lanes, size_t at) { hn::Store(value, Tag(), lanes.data() + at); }
HWY_INLINE void store(const Vectors& value, Lanes* v, size_t at) {
  store(value.x, v[0], at);
  store(value.y, v[1], at);
  store(value.z, v[2], at);
}

HWY_INLINE Vectors plus(const Vectors& a, const Vectors& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Vectors minus(const Vectors& a, const Vectors& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Vectors times(const Vectors& v, Doubles s) { return {v.x * s, v.y * s, v.z * s}; }
HWY_INLINE Doubles dot(const Vectors& a, const Vectors& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Vectors cross(const Vectors& a, const Vectors& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

HWY_INLINE Vectors transform(const Lanes* m, size_t at, const Vectors& p) {
  return plus(plus(times(load(m, at), p.x), times(load(m + 3, at), p.y)),
              plus(times(load(m + 6, at), p.z), load(m + 9, at)));
}

void place_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const PoseLanes& pose,
                    std::span<PointLanes> points) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    for (const uint32_t v : vertices) {
      Vectors start = all(glm::dvec3(cluster.positions[v]));
      Vectors end = start;
      for (size_t k = 0; k < cluster.morphs.size(); ++k) {
        const Vectors offset = all(glm::dvec3(cluster.morphs[k].offsets[v]));
        start = plus(start, times(offset, load(pose.morph_weights[k][0], at)));
        end = plus(end, times(offset, load(pose.morph_weights[k][1], at)));
      }
      Vectors start_sum = all(glm::dvec3(0));
      Vectors end_sum = start_sum;
      for (const VertexCluster::Weight& influence : cluster.weights_of(v)) {
        const MatrixLanes* m = pose.joints[influence.joint];
        const Doubles weight = all(influence.weight);
        start_sum = plus(start_sum, times(m == nullptr ? start : transform((*m)[0].data(), at, start), weight));
        end_sum = plus(end_sum, times(m == nullptr ? end : transform((*m)[1].data(), at, end), weight));
      }
      store(start_sum, points[v][0].data(), at);
      store(end_sum, points[v][1].data(), at);
    }
  }
}

void farthest_squared(std::span<const PointLanes> points, const glm::dvec3& center, Lanes& result) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    Doubles farthest = all(0);
    for (const PointLanes& point : points) {
      const Vectors start = minus(load(point[0].data(), at), all(center));
      const Vectors end = minus(load(point[1].data(), at), all(center));
      farthest = hn::Max(farthest, hn::Max(dot(start, start), dot(end, end)));
    }
    store(farthest, result, at);
  }
}

void extents(std::span<const PointLanes> points, PointLanes& result) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    for (size_t axis = 0; axis < 3; ++axis) {
      Doubles low = all(HUGE_VAL);
      Doubles high = all(-HUGE_VAL);
      for (const PointLanes& point : points) {
        const Doubles start = load(point[0][axis], at);
        const Doubles end = load(point[1][axis], at);
        low = hn::Min(low, hn::Min(start, end));
        high = hn::Max(high, hn::Max(start, end));
      }
      store(low, result[0][axis], at);
      store(high, result[1][axis], at);
    }
  }
}

bool balls_within(const MatrixLanes& matrices, const glm::dvec3& center, const Lanes& radii, const WideBox& box) {
  for (size_t at = 0; at < kLaneCount; at += kStride) {
    const Vectors start = transform(matrices[0].data(), at, all(center));
    const Vectors end = transform(matrices[1].data(), at, all(center));
    const auto within = [&](Doubles a, Doubles b, int axis) HWY_ATTR {
      return hn::And(hn::Min(a, b) - load(radii, at) > all(box.min[axis]),
                     hn::Max(a, b) + load(radii, at) < all(box.max[axis]));
    };
    const auto on_all_axes =
        hn::And(within(start.x, end.x, 0), hn::And(within(start.y, end.y, 1), within(start.z, end.z, 2)));
    if (!hn::AllTrue(Tag(), on_all_axes)) return false;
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
  const Vectors u0 = minus(load(b[0].data(), at), load(a[0].data(), at));
  const Vectors v0 = minus(load(c[0].data(), at), load(a[0].data(), at));
  const Vectors u1 = minus(load(b[1].data(), at), load(a[1].data(), at));
  const Vectors v1 = minus(load(c[1].data(), at), load(a[1].data(), at));
  const Vectors twist = cross(minus(u1, u0), minus(v1, v0));
  const Doubles pad_u = edge_pad(face.edges[0], query.pads, at);
  const Doubles pad_v = edge_pad(face.edges[1], query.pads, at);
  // One root serves for three terms: x + y + z <= sqrt(3 (x^2 + y^2 + z^2)).
  const Doubles squares = pad_u * pad_u * hn::Max(dot(v0, v0), dot(v1, v1)) +
                          pad_v * pad_v * hn::Max(dot(u0, u0), dot(u1, u1)) + all(1.0 / 16) * dot(twist, twist);
  return {cross(u0, v0), cross(u1, v1), hn::Sqrt(all(3) * squares) + pad_u * pad_v};
}

// A normal, measured against the cone's axis.
struct AxialNormal {
  Doubles square;         // Its length, squared.
  Doubles along;          // Its length along the axis.
  Doubles across_square;  // Its distance from the axis, squared.
};

HWY_INLINE AxialNormal against_axis(const Vectors& normal, const Vectors& axis) {
  const Doubles square = dot(normal, normal);
  const Doubles along = dot(normal, axis);
  return {square, along, hn::Abs(square - along * along)};
}

// Whether (along - error) / (across + error) exceeds `cotangent`, rearranged to need no root and no division.
HWY_INLINE hn::Mask<Tag> ball_is_inside(const AxialNormal& normal, Doubles error, Doubles cotangent) {
  const Doubles spare = normal.along - error * (all(1) + cotangent);
  return hn::And(spare > all(0), spare * spare > cotangent * cotangent * normal.across_square);
}

// A cone under 90 degrees is convex. So it holds a whole NormalPath if it holds the balls of radius `error` around both
// ends. Every point of such a ball is at least along - error along the axis, and at most across + error from it.
void cone_cotangents(const ConeQuery& query, std::span<Lanes> face_bounds, ConeLanes& result) {
  const Vectors axis = all(query.axis);
  const Doubles least = all(query.least_normal);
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
      const Doubles at_start = hn::IfThenElse(start.square > least * least, start.along / start_across, no_limit);
      const Doubles at_end = hn::IfThenElse(end.square > least * least, end.along / end_across, no_limit);
      seen = hn::Min(seen, hn::IfThenElse(inside, no_limit, hn::Min(at_start, at_end)));
      known = hn::Max(hn::Min(known, seen), all(0));  // At zero there is no cone, and nothing more to learn.

      Doubles own = hn::Min((start.along - error) / (start_across + error), (end.along - error) / (end_across + error));
      // A ball that crosses the plane at right angles to the axis leaves no cone, and neither does a NaN.
      own = hn::IfThenElseZero(hn::And(start.along > error, end.along > error), own);
      // The normal is never longer than the longer end plus the error.
      const Doubles room = least - error;
      const auto stays_exempt = hn::And(room > all(0), hn::Max(start.square, end.square) < room * room);
      own = hn::IfThenElse(hn::Or(inside, stays_exempt), no_limit, own);
      bound = hn::Min(bound, own);
      store(hn::Min(own, load(face_bounds[f], at)), face_bounds[f], at);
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
HWY_EXPORT(farthest_squared);
HWY_EXPORT(extents);
HWY_EXPORT(balls_within);
HWY_EXPORT(cone_cotangents);
HWY_EXPORT(target_name);

}  // namespace

void pack_matrices(const Block& block, uint32_t slot, MatrixLanes& matrices) {
  for (size_t lane = 0; lane < kLaneCount; ++lane) {
    const BoundedAffine& motion = block[lane]->joints[slot];
    for (int i = 0; i < 12; ++i) {
      matrices[0][i][lane] = motion.start[i / 3][i % 3];
      matrices[1][i][lane] = motion.end[i / 3][i % 3];
    }
  }
}

void pack_morph_weights(const Block& block, const VertexCluster& cluster, PoseLanes& pose) {
  pose.morph_weights.resize(cluster.morphs.size());
  for (size_t k = 0; k < cluster.morphs.size(); ++k) {
    for (size_t lane = 0; lane < kLaneCount; ++lane) {
      const Bezier<double>& weight = block[lane]->morph_weights[cluster.morphs[k].target];
      pose.morph_weights[k][0][lane] = weight.start();
      pose.morph_weights[k][1][lane] = weight.end();
    }
  }
}

void place_vertices(const VertexCluster& cluster, std::span<const uint32_t> vertices, const PoseLanes& pose,
                    std::span<PointLanes> points) {
  assert(points.size() == cluster.positions.size());
  assert(pose.joints.size() == cluster.joints.size() && pose.morph_weights.size() == cluster.morphs.size());
  HWY_DYNAMIC_DISPATCH(place_vertices)(cluster, vertices, pose, points);
}

Lanes farthest_squared(std::span<const PointLanes> points, const glm::dvec3& center) {
  Lanes result;
  HWY_DYNAMIC_DISPATCH(farthest_squared)(points, center, result);
  return result;
}

PointLanes extents(std::span<const PointLanes> points) {
  PointLanes result;
  HWY_DYNAMIC_DISPATCH(extents)(points, result);
  return result;
}

bool balls_within(const MatrixLanes& matrices, const glm::dvec3& center, const Lanes& radii, const WideBox& box) {
  return HWY_DYNAMIC_DISPATCH(balls_within)(matrices, center, radii, box);
}

ConeLanes cone_cotangents(const ConeQuery& query, std::span<Lanes> face_bounds) {
  assert(face_bounds.size() == query.faces.size());
  assert(query.known_cotangent > 0);
  ConeLanes result;
  HWY_DYNAMIC_DISPATCH(cone_cotangents)(query, face_bounds, result);
  return result;
}

const char* simd_target_name() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace cooker
#endif
