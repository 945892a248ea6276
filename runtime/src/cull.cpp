// Checks a batch's arguments, and prepares its planes and eye for the kernels.
#include "strict_float.hpp"

#include <boundsmith/cull.hpp>

#include <numeric>

#include "kernels.hpp"
#include "morphs.hpp"

namespace boundsmith {
namespace detail {

PlaneSet to_plane_set(Planes planes) {
  PlaneSet set;
  for (const Plane& plane : planes.first(std::min<size_t>(planes.size(), kMaxBatchPlanes))) {
    // Most normals, such as make_frustum's, are already as near to unit length as dividing would bring them.
    const bool is_unit = absolute(dot(plane.normal, plane.normal) - 1) < kRounding / 4;
    const float inverse = is_unit ? 1 : 1 / length(plane.normal);
    const float offset = plane.offset * inverse;
    if (!(inverse > 0 && is_finite(inverse + offset))) continue;  // Such as an infinite far plane.
    set.x[set.count] = plane.normal.x * inverse;
    set.y[set.count] = plane.normal.y * inverse;
    set.z[set.count] = plane.normal.z * inverse;
    set.offset[set.count++] = offset + kRounding * absolute(offset);
  }
  return set;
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
  if (range.count == 0) return 0;
  if (!covers(palette, mesh) || outruns_meshlets(mesh, row, palette)) {
    std::iota(visible.data(), visible.data() + range.count, range.first);
    return range.count;
  }
  float winding = view.front_face == FrontFace::kAlongNormal ? 1.0F : 0.0F;
  if (view.front_face == FrontFace::kAgainstNormal) winding = -1;
  if (view.mirrored) winding = -winding;
  if ((mesh.flags & kDoubleSided) != 0 || !(view.eye.w >= 0)) winding = 0;
  const PlaneSet planes = to_plane_set(view.planes);
  const MeshletBatch batch = {mesh, meshlet_bounds(mesh, row), palette, planes, view.eye, winding};
  return best::cull_meshlets(batch, range.first, range.first + range.count, visible.data());
}

}  // namespace boundsmith
