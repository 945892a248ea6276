#include "verify/verify.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <boundsmith/bounds.hpp>

#include "scene/diagnostics.hpp"
#include "scene/pose.hpp"
#include "verify/pairing.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;
constexpr size_t kMostEscapesShown = 10;

glm::dvec3 to_glm(const bs::Vec3& v) { return {v.x, v.y, v.z}; }

struct Extent {
  glm::dvec3 low{HUGE_VAL}, high{-HUGE_VAL};

  void add(const Extent& other) {
    low = glm::min(low, other.low);
    high = glm::max(high, other.high);
  }
  bool is_within(const bs::Box& box, double slack) const {
    return glm::all(glm::lessThanEqual(to_glm(box.min) - slack, low)) &&
           glm::all(glm::lessThanEqual(high, to_glm(box.max) + slack));
  }
};

// A meshlet as its principal joint sees it.
struct Shape {
  double radius = 0, cosine = 1;

  void add(const Shape& other) { *this = {std::max(radius, other.radius), std::min(cosine, other.cosine)}; }
};

// What one thread has seen of one clip.
struct Seen {
  std::vector<Extent> extents;             // Per instance.
  std::vector<std::vector<Shape>> shapes;  // Per mesh and meshlet.
  uint64_t escapes = 0;
  std::set<std::pair<double, std::string>> first_escapes;
};

struct Moment {
  double time;
  RotationBlend blend;
};

std::vector<Moment> moments_of(const Clip& clip, uint32_t samples) {
  const std::vector<float> keys = key_times(clip);
  const size_t parts = std::max<size_t>(samples, 64 * samples / keys.size());
  std::vector<Moment> moments = {{keys[0], RotationBlend::kSlerp}};
  for (size_t key = 1; key < keys.size(); ++key) {
    const double start = keys[key - 1], end = keys[key];
    moments.insert(moments.end(),
                   {{std::lerp(start, end, 1 - 1e-6), RotationBlend::kSlerp}, {end, RotationBlend::kSlerp}});
    for (size_t part = 0; part < parts; ++part) {
      // Never on the halves and quarters at which the cooker evaluates poses itself.
      const double jitter = std::fmod(0.6180339887 * static_cast<double>(moments.size()), 1.0);
      const double time = std::lerp(start, end, (static_cast<double>(part) + jitter) / static_cast<double>(parts));
      moments.insert(moments.end(), {{time, RotationBlend::kSlerp}, {time, RotationBlend::kNlerp}});
    }
  }
  return moments;
}

// Checks the instances in one pose.
class PoseCheck {
 public:
  PoseCheck(const Scene& scene, const bs::Asset& asset, uint32_t clip, const Moment& moment, Seen& seen)
      : scene_(scene),
        asset_(asset),
        clip_(clip),
        moment_(moment),
        seen_(seen),
        pose_(clip == kNone ? sample_pose(scene, Clip(), 0)
                            : sample_pose(scene, scene.clips[clip], moment.time, moment.blend)) {
    if (clip == kNone) return;
    auto seconds = static_cast<float>(moment.time);
    if (seconds > moment.time) seconds = std::nextafter(seconds, -HUGE_VALF);  // Stay in the slice that holds the time.
    rows_.push_back(asset.row(clip));
    if (asset.row(clip, seconds) != rows_.back()) rows_.push_back(asset.row(clip, seconds));
  }

  void check_instance(uint32_t index, std::span<const uint32_t> used) {
    instance_ = asset_.instance(index);
    mesh_ = asset_.mesh(instance_.mesh);
    const Node& node = scene_.nodes[instance_.source_node];
    const Primitive& primitive = scene_.meshes[node.mesh].primitives[mesh_.source_primitive];
    for (size_t copy = 0; copy < std::max<size_t>(node.copies.size(), 1); ++copy) {
      palette_ = palette_of(scene_, pose_, instance_.source_node, primitive);
      if (!node.copies.empty()) palette_[0] *= node.copies[copy];
      points_ = skin_vertices(primitive, palette_, pose_.morph_weights[instance_.source_node]);
      narrow_palette();
      Extent extent;
      for (const uint32_t vertex : used) extent.add({points_[vertex], points_[vertex]});
      seen_.extents[index].add(extent);
      if (!extent.is_within(bs::live_box(mesh_, bs::to_palette(floats_)), float_slack_))
        escape("a vertex is outside the live box");
      const auto holds = [&](bs::Row row) { return extent.is_within(bs::clip_box(instance_, row), double_slack_); };
      if (!std::all_of(rows_.begin(), rows_.end(), holds)) escape("a vertex is outside the clip box");
      for (uint32_t meshlet = 0; meshlet < mesh_.meshlets.size(); ++meshlet) check_meshlet(meshlet);
    }
  }

 private:
  void escape(const std::string& what) {
    ++seen_.escapes;
    if (seen_.first_escapes.size() == kMostEscapesShown && moment_.time > seen_.first_escapes.rbegin()->first) return;
    const std::string when =
        clip_ == kNone ? "at rest"
                       : fmt::format("{} at {:.6g} s ({})", label("clip", clip_, scene_.clips[clip_].name),
                                     moment_.time, moment_.blend == RotationBlend::kSlerp ? "slerp" : "nlerp");
    seen_.first_escapes.emplace(
        moment_.time, fmt::format("{}, {}: {}", when, label("node", instance_.source_node, instance_.name), what));
    if (seen_.first_escapes.size() > kMostEscapesShown) seen_.first_escapes.erase(std::prev(seen_.first_escapes.end()));
  }

  // The runtime sees the palette rounded to floats, which moves the vertices by that rounding.
  void narrow_palette() {
    floats_.clear();
    double largest = 0;
    const glm::dvec4 corner(glm::max(glm::abs(to_glm(mesh_.bind_box.min)), glm::abs(to_glm(mesh_.bind_box.max))), 1);
    for (const glm::dmat4& m : palette_) floats_.push_back(std::bit_cast<bs::Mat4>(glm::mat4(m)));
    for (const bs::JointBox& box : mesh_.joint_boxes) {
      double terms = 0;
      for (int k = 0; k < 4; ++k) terms += glm::length(glm::dvec3(palette_[box.joint][k])) * corner[k];
      largest = std::max(largest, terms);
    }
    float_slack_ = 0x1p-23 * largest;
    double_slack_ = 0x1p-44 * largest;
  }

  void check_meshlet(uint32_t index) {
    const bs::MeshletRange& range = mesh_.meshlet_ranges[index];
    const std::span<const uint32_t> vertices = mesh_.meshlet_vertices.subspan(range.first_vertex, range.vertex_count);
    for (const bs::Row row : {rows_.back(), bs::Row::kAnyPose}) {
      const bs::Sphere sphere = bs::meshlet_sphere(mesh_, index, row, bs::to_palette(floats_));
      const auto outside = [&](uint32_t vertex) {
        return glm::distance(points_[vertex], to_glm(sphere.center)) > sphere.radius + float_slack_;
      };
      if (std::any_of(vertices.begin(), vertices.end(), outside)) {
        escape(fmt::format("a vertex is outside the {} sphere of meshlet {}",
                           row == bs::Row::kAnyPose ? "any-pose" : "world", index));
      }
    }
    // Where the joint has collapsed, the world sphere is all that there is to check.
    const bs::Meshlet& meshlet = mesh_.meshlets[index];
    const glm::dmat3 linear(palette_[meshlet.joint]), inverse = glm::inverse(linear);
    const double noise = double_slack_ * (glm::length(inverse[0]) + glm::length(inverse[1]) + glm::length(inverse[2]));
    if (!(noise < 1e-4 * meshlet.radius)) return;

    const glm::dvec3 center = palette_[meshlet.joint] * glm::dvec4(to_glm(meshlet.center), 1),
                     axis = glm::normalize(to_glm(meshlet.cone_axis));
    std::array<glm::dvec3, 256> local;
    Shape shape;
    for (size_t v = 0; v < vertices.size(); ++v) {
      local[v] = inverse * (points_[vertices[v]] - center);
      shape.radius = std::max(shape.radius, glm::length(local[v]) - noise);
    }
    for (const uint32_t corners : mesh_.meshlet_triangles.subspan(range.first_triangle, range.triangle_count)) {
      const glm::dvec3& a = local[corners & 0xFF];
      const glm::dvec3 normal = glm::cross(local[corners >> 8 & 0xFF] - a, local[corners >> 16] - a);
      const double length = glm::length(normal), error = noise * shape.radius;
      if (length > 2e-6 * meshlet.radius * meshlet.radius + error)
        shape.cosine = std::min(shape.cosine, (glm::dot(normal, axis) + error) / length);
    }
    seen_.shapes[instance_.mesh][index].add(shape);
    const auto leaves_cone = [&](bs::MeshletBound bound) {
      const double sine = bs::cone_sine(bound);
      return sine < 1 && shape.cosine < std::sqrt(1 - sine * sine) - 1e-15;
    };
    bool outside = false, turned = leaves_cone(mesh_.any_pose_bounds[index]);
    for (const bs::Row row : rows_) {
      const bs::MeshletBound bound = bs::meshlet_bounds(mesh_, row)[index];
      outside = outside || shape.radius > double{meshlet.radius} * bs::radius_factor(bound);
      turned = turned || leaves_cone(bound);
    }
    if (outside) escape(fmt::format("a vertex is outside the radius of meshlet {}", index));
    if (turned) escape(fmt::format("a normal is outside the cone of meshlet {}", index));
  }

  const Scene& scene_;
  const bs::Asset& asset_;
  uint32_t clip_;
  Moment moment_;
  Seen& seen_;
  Pose pose_;
  std::vector<bs::Row> rows_ = {bs::Row::kAllClips};  // All that hold now, the tightest last.

  bs::Instance instance_;
  bs::Mesh mesh_;
  std::vector<glm::dmat4> palette_;
  std::vector<bs::Mat4> floats_;
  std::vector<glm::dvec3> points_;
  double float_slack_ = 0, double_slack_ = 0;
};

void merge(const Seen& from, Seen& into) {
  for (size_t i = 0; i < from.extents.size(); ++i) into.extents[i].add(from.extents[i]);
  for (size_t mesh = 0; mesh < from.shapes.size(); ++mesh) {
    for (size_t m = 0; m < from.shapes[mesh].size(); ++m) into.shapes[mesh][m].add(from.shapes[mesh][m]);
  }
  into.escapes += from.escapes;
  into.first_escapes.insert(from.first_escapes.begin(), from.first_escapes.end());
}

struct Ratios {
  std::vector<double> radius, cone_degrees, clip_box;
};

void measure(const bs::Asset& asset, bs::Row row, const Seen& seen, Ratios& ratios) {
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    const bs::Box box = bs::clip_box(asset.instance(i), row);
    const double truth = glm::distance(seen.extents[i].low, seen.extents[i].high);
    if (truth > 0) ratios.clip_box.push_back(glm::distance(to_glm(box.min), to_glm(box.max)) / truth);
  }
  for (uint32_t index = 0; index < asset.mesh_count(); ++index) {
    const bs::Mesh mesh = asset.mesh(index);
    for (size_t m = 0; m < mesh.meshlets.size(); ++m) {
      const bs::MeshletBound bound = bs::meshlet_bounds(mesh, row)[m];
      const Shape& shape = seen.shapes[index][m];
      if (shape.radius == 0 || std::isinf(bs::radius_factor(bound))) continue;
      ratios.radius.push_back(bs::radius_factor(bound) / std::max(shape.radius / mesh.meshlets[m].radius, 1.0));
      const double degrees = glm::degrees(std::acos(std::max(shape.cosine, -1.0)));
      if (degrees < 80) ratios.cone_degrees.push_back(glm::degrees(std::asin(double{bs::cone_sine(bound)})) - degrees);
    }
  }
}

Tightness to_tightness(std::vector<double> values) {
  if (values.empty()) return {};
  std::sort(values.begin(), values.end());
  return {values.size(), std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size()),
          values[values.size() * 99 / 100], values.back()};
}

}  // namespace

Verification verify(const Scene& scene, const bs::Asset& asset, uint32_t samples) {
  check_pairing(scene, asset);
  Seen nothing{.extents = std::vector<Extent>(asset.instance_count()),
               .shapes = std::vector<std::vector<Shape>>(asset.mesh_count())};
  std::vector<std::vector<uint32_t>> used(asset.mesh_count());
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    const uint32_t index = asset.instance(i).mesh;
    const bs::Mesh mesh = asset.mesh(index);
    if (used[index].empty())
      used[index] = used_vertices(scene.meshes[mesh.source_mesh].primitives[mesh.source_primitive]);
  }
  for (uint32_t mesh = 0; mesh < asset.mesh_count(); ++mesh)
    nothing.shapes[mesh].resize(asset.mesh(mesh).meshlets.size());

  Verification result;
  Ratios ratios;
  for (uint32_t turn = 0; turn <= asset.clip_count(); ++turn) {
    const uint32_t clip = turn == 0 ? kNone : turn - 1;
    const std::vector<Moment> moments =
        clip == kNone ? moments_of(Clip(), samples) : moments_of(scene.clips[clip], samples);
    tbb::enumerable_thread_specific<Seen> by_thread(nothing);
    tbb::parallel_for(size_t{0}, moments.size(), [&](size_t m) {
      PoseCheck check(scene, asset, clip, moments[m], by_thread.local());
      for (uint32_t i = 0; i < asset.instance_count(); ++i) check.check_instance(i, used[asset.instance(i).mesh]);
    });
    Seen seen = nothing;
    for (const Seen& part : by_thread) merge(part, seen);
    result.poses += moments.size();
    result.escapes += seen.escapes;
    for (const auto& [time, text] : seen.first_escapes) {
      if (result.first_escapes.size() < kMostEscapesShown) result.first_escapes.push_back(text);
    }
    if (clip != kNone || asset.clip_count() == 0)
      measure(asset, clip == kNone ? bs::Row::kAllClips : asset.row(clip), seen, ratios);
  }
  result.radius = to_tightness(std::move(ratios.radius));
  result.cone_degrees = to_tightness(std::move(ratios.cone_degrees));
  result.clip_box = to_tightness(std::move(ratios.clip_box));
  return result;
}

std::string to_text(const Verification& verification) {
  std::string text;
  for (const std::string& escape : verification.first_escapes) text += escape + '\n';
  text += fmt::format("{} escapes in {} poses\n", verification.escapes, verification.poses);
  const auto line = [&](std::string_view name, const Tightness& t) {
    if (t.count > 0)
      text += fmt::format("{:<25} mean {:.3f}, 99th percentile {:.3f}, worst {:.3f}\n", name, t.mean, t.percentile_99,
                          t.worst);
  };
  line("radius over true:", verification.radius);
  line("cone minus true, degrees:", verification.cone_degrees);
  line("clip box over true:", verification.clip_box);
  return text;
}

}  // namespace cooker
