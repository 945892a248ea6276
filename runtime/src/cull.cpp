// Checks a batch's arguments, and prepares its planes and eye for the kernels.
#include <boundsmith/cull.hpp>

#include <numeric>

#include "kernels.hpp"

namespace boundsmith {
namespace detail {
namespace {

struct WideVec3 {
  double x, y, z;
};

WideVec3 wide_cross(const Vec3& a, const Vec3& b) {
  return {double{a.y} * b.z - double{a.z} * b.y, double{a.z} * b.x - double{a.x} * b.z,
          double{a.x} * b.y - double{a.y} * b.x};
}

// Cramer's rule, in double precision: the only error that counts is the last rounding to float.
void move_eye_to_joint(const MeshletBatch& batch, const Affine& m, JointView& view) {
  const WideVec3 rows[3] = {wide_cross(m.y, m.z), wide_cross(m.z, m.x), wide_cross(m.x, m.y)};
  const double determinant = rows[0].x * m.x.x + rows[0].y * m.x.y + rows[0].z * m.x.z;
  const double squares = wide_dot(m.x, m.x) + wide_dot(m.y, m.y) + wide_dot(m.z, m.z);
  // Near a singular matrix the engine's own rounding decides which way a triangle faces.
  if (!(determinant * determinant > 1e-10 * squares * squares * squares)) return;
  const double w = batch.eye.w, inverse = 1 / determinant;
  const WideVec3 eye = {batch.eye.x - w * m.origin.x, batch.eye.y - w * m.origin.y, batch.eye.z - w * m.origin.z};
  const auto solve = [&](const WideVec3& row) {
    return static_cast<float>((row.x * eye.x + row.y * eye.y + row.z * eye.z) * inverse);
  };
  view.eye = {solve(rows[0]), solve(rows[1]), solve(rows[2]), batch.eye.w};
  view.eye_magnitude = magnitude(xyz(view.eye));
  view.winding = determinant < 0 ? -batch.winding : batch.winding;
}

}  // namespace

PlaneSet to_plane_set(Planes planes) {
  PlaneSet set;
  for (const Plane& plane : planes.first(std::min<size_t>(planes.size(), kMaxBatchPlanes))) {
    const float inverse = 1 / length(plane.normal), offset = plane.offset * inverse;
    if (!(inverse > 0 && std::isfinite(inverse + offset))) continue;  // Such as an infinite far plane.
    set.x[set.count] = plane.normal.x * inverse;
    set.y[set.count] = plane.normal.y * inverse;
    set.z[set.count] = plane.normal.z * inverse;
    set.offset[set.count++] = offset + kRounding * std::abs(offset);
  }
  return set;
}

void view_from_joint(const MeshletBatch& batch, uint32_t joint, JointView& view) {
  const Affine m = matrix_at(batch.palette, joint);
  const PlaneSet& planes = batch.planes;
  for (size_t group = 0; group < planes.count; group += PlaneSet::kGroup) {
    Vec3 normals[PlaneSet::kGroup];
    float offsets[PlaneSet::kGroup];
    for (size_t k = 0; k < PlaneSet::kGroup; ++k) {
      const Vec3 normal = {planes.x[group + k], planes.y[group + k], planes.z[group + k]};
      normals[k] = {dot(normal, m.x), dot(normal, m.y), dot(normal, m.z)};
      offsets[k] = dot(normal, m.origin) + planes.offset[group + k];
    }
    for (size_t k = 0; k < PlaneSet::kGroup; ++k) {
      view.x[group + k] = normals[k].x;
      view.y[group + k] = normals[k].y;
      view.z[group + k] = normals[k].z;
      view.offset[group + k] = offsets[k];
      view.stretch[group + k] = std::sqrt(dot(normals[k], normals[k]) + 0x1p-120F);  // The constant covers underflow.
    }
  }
  view.slack_per_unit = kRounding * linear_magnitude(m);
  view.slack = kRounding * magnitude(m.origin);
  view.eye = {};
  view.eye_magnitude = view.winding = 0;
  if (batch.winding != 0) move_eye_to_joint(batch, m, view);
}

}  // namespace detail

using namespace detail;

namespace {

Range clamp(Range range, size_t size) {
  const auto first = static_cast<uint32_t>(std::min<size_t>(range.first, size));
  return {first, static_cast<uint32_t>(std::min<size_t>(range.count, size - first))};
}

bool present(const float* const (&arrays)[3]) {
  return arrays[0] != nullptr && arrays[1] != nullptr && arrays[2] != nullptr;
}

bool within_reach(const Objects& objects, const ObjectView& view, uint32_t i) {
  if (view.strategy == Strategy::kSphereOnly) {
    return overlaps(Sphere{element(objects.sphere_center, i), objects.sphere_radius[i]}, view.reach);
  }
  return overlaps(Box{element(objects.box_min, i), element(objects.box_max, i)}, view.reach);
}

}  // namespace

uint32_t cull_objects(const Objects& objects, const ObjectView& view, std::span<uint32_t> visible, Range range) {
  range = clamp(range, objects.count);
  if (range.count == 0) return 0;
  const bool has_boxes = present(objects.box_min) && present(objects.box_max);
  const bool has_spheres = present(objects.sphere_center) && objects.sphere_radius != nullptr;
  if (visible.size() < range.count || (view.strategy != Strategy::kSphereOnly && !has_boxes) ||
      (view.strategy != Strategy::kBox && !has_spheres)) {
    return kBadArguments;
  }
  const PlaneSet planes = to_plane_set(view.planes);
  const uint32_t count = best::cull_objects({objects, planes, view.strategy, view.layers}, range.first,
                                            range.first + range.count, visible.data());
  if (view.reach.radius == kInfinity) return count;
  const uint32_t* end = std::remove_if(visible.data(), visible.data() + count,
                                       [&](uint32_t i) { return !within_reach(objects, view, i); });
  return static_cast<uint32_t>(end - visible.data());
}

uint32_t cull_meshlets(const Mesh& mesh, Row row, const Palette& palette, const MeshletView& view,
                       std::span<uint32_t> visible, Range range) {
  range = clamp(range, mesh.meshlets.size());
  if (visible.size() < range.count) return kBadArguments;
  if (!covers(palette, mesh)) {
    std::iota(visible.data(), visible.data() + range.count, range.first);
    return range.count;
  }
  float winding = view.front_face == FrontFace::kAlongNormal ? 1.0F : 0.0F;
  if (view.front_face == FrontFace::kAgainstNormal) winding = -1;
  if (view.mirrored) winding = -winding;
  if ((mesh.flags & kDoubleSided) != 0 || !(view.eye.w >= 0)) winding = 0;
  const std::span<const MeshletBound> bounds = meshlet_bounds(mesh, row);
  const PlaneSet planes = to_plane_set(view.planes);
  const MeshletBound* row_start = (bounds.empty() ? mesh.any_pose_bounds : bounds).data();
  const MeshletBatch batch = {mesh, row_start, palette, planes, view.eye, winding, bounds.empty()};
  return best::cull_meshlets(batch, range.first, range.first + range.count, visible.data());
}

}  // namespace boundsmith
