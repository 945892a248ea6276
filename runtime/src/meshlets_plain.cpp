// The meshlet kernels with one lane, a plain float. The operations have Highway's names.
#include "strict_float.hpp"

#include <cstring>

#include "kernels.hpp"
#include "morphs.hpp"
#include "tables.hpp"

namespace boundsmith::detail::plain {
namespace {

using Floats = float;
using Mask = bool;
constexpr uint32_t kLanes = 1;

float all(float value) { return value; }
float Abs(float a) { return absolute(a); }
float Sqrt(float a) { return root(a); }
float Min(float a, float b) { return smaller(a, b); }
float Max(float a, float b) { return larger(a, b); }
float MulAdd(float a, float b, float c) { return a * b + c; }
float MulSub(float a, float b, float c) { return a * b - c; }
bool And(bool a, bool b) { return a && b; }
bool Or(bool a, bool b) { return a || b; }
bool Not(bool a) { return !a; }
float IfThenElse(bool condition, float a, float b) { return condition ? a : b; }
bool first_lanes(uint32_t count) { return count > 0; }
bool any(bool a) { return a; }

float load_floats(const float* values) { return *values; }
float load_factors(const MeshletBound* bounds) { return decode_factor(*bounds); }
float load_sines(const MeshletBound* bounds) { return decode_sine(*bounds); }

uint32_t append_indices(uint32_t first, bool keep, uint32_t* out) {
  *out = first;
  return keep ? 1 : 0;
}

struct Quad {
  float x, y, z, w;
};
using Quads = Quad;

Quad splat(float value) { return {value, value, value, value}; }
Quad operator+(const Quad& a, const Quad& b) { return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w}; }
Quad operator-(const Quad& a, const Quad& b) { return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w}; }
Quad operator*(const Quad& a, const Quad& b) { return {a.x * b.x, a.y * b.y, a.z * b.z, a.w * b.w}; }
BOUNDSMITH_LANES Quad MulAdd(const Quad& a, const Quad& b, const Quad& c) { return a * b + c; }
Quad Abs(const Quad& a) { return {Abs(a.x), Abs(a.y), Abs(a.z), Abs(a.w)}; }
Quad Max(const Quad& a, const Quad& b) { return {Max(a.x, b.x), Max(a.y, b.y), Max(a.z, b.z), Max(a.w, b.w)}; }
Quad rotate_one(const Quad& a) { return {a.y, a.z, a.w, a.x}; }
Quad rotate_two(const Quad& a) { return {a.z, a.w, a.x, a.y}; }
Quad fold_halves(const Quad& a, const Quad& b) { return {a.x + a.z, a.y + a.w, b.x + b.z, b.y + b.w}; }
float largest_part(const Quad& a) { return Max(Max(a.x, a.y), Max(a.z, a.w)); }
void store_quad(const Quad& quad, float* values) { std::memcpy(values, &quad, sizeof quad); }

Quad load_quad(const float* values) {
  Quad quad;
  std::memcpy(&quad, values, sizeof quad);
  return quad;
}

template <typename At>
Quads gather(At at) {
  return load_quad(at(0));
}

#include "vectors-inl.hpp"

#include "meshlet_tests-inl.hpp"

#include "meshlet_rows-inl.hpp"

#include "meshlet_live-inl.hpp"

}  // namespace

uint32_t cull_meshlets(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  return cull_lanes(batch, first, end, visible);
}

Sphere live_sphere(const Mesh& mesh, uint32_t meshlet, const Palette& palette) {
  const std::span<const float> weights = usable_weights(mesh, palette);
  const LiveMeshlet live = weights.empty() ? mesh.live_meshlets[meshlet] : morphed_meshlet(mesh, meshlet, weights);
  JointPoser poser(palette, mesh.live_joints[live.joint]);
  const auto link_at = [&](uint32_t index) {
    const LiveLink& link = mesh.live_links[index];
    return pose_link(poser.pose(mesh.live_joints[link.from]), poser.pose(mesh.live_joints[link.to]));
  };
  TermSums sums;
  const float joints_squared = sum_terms(poser.pose(mesh.live_joints[live.joint]).matrix,
                                         mesh.live_terms.subspan(live.first_term, live.term_count), link_at, sums);

  const LiveScale scale = {poser.origin(), poser.largest_entry(), weights.empty() ? 1 : weight_excess(mesh, weights)};
  const LiveLanes lane = load_live_lanes(&live, &sums, joints_squared, scale, false);
  const auto [center, margin] = place(lane.frames, lane.stretch, lane.shapes, lane.strays.pull);
  const float radius = lane.stretch.most * lane.shapes.radius + margin;
  if (!is_finite(radius + magnitudes(center))) return {{center.x, center.y, center.z}, kInfinity};
  return {{center.x, center.y, center.z}, radius};
}

}  // namespace boundsmith::detail::plain
