#include "verify/clip_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include "scene/diagnostics.hpp"
#include "verify/any_pose_check.hpp"
#include "verify/dice.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

// A meshlet as its principal joint sees it.
struct Shape {
  double radius = 0, cosine = 1;

  void add(const Shape& other) { *this = {std::max(radius, other.radius), std::min(cosine, other.cosine)}; }
};

// What one thread has seen of one clip.
struct Seen {
  std::vector<Extent> extents;             // Per instance.
  std::vector<std::vector<Shape>> shapes;  // Per mesh and meshlet.
};

Seen nothing_seen(const bs::Asset& asset) {
  Seen seen{.extents = std::vector<Extent>(asset.instance_count())};
  for (uint32_t mesh = 0; mesh < asset.mesh_count(); ++mesh) seen.shapes.emplace_back(asset.mesh(mesh).meshlets.size());
  return seen;
}

void merge(const Seen& from, Seen& into) {
  for (size_t i = 0; i < from.extents.size(); ++i) into.extents[i].add(from.extents[i]);
  for (size_t mesh = 0; mesh < from.shapes.size(); ++mesh) {
    for (size_t m = 0; m < from.shapes[mesh].size(); ++m) into.shapes[mesh][m].add(from.shapes[mesh][m]);
  }
}

// All the rows that hold at that time, the tightest last.
std::vector<bs::Row> rows_at(const bs::Asset& asset, uint32_t clip, double time) {
  std::vector<bs::Row> rows = {bs::Row::kAllClips};
  if (clip == kNone) return rows;
  auto seconds = static_cast<float>(time);
  if (seconds > time) seconds = std::nextafter(seconds, -HUGE_VALF);  // Stay in the slice that holds the time.
  rows.push_back(asset.row(clip));
  if (asset.row(clip, seconds) != rows.back()) rows.push_back(asset.row(clip, seconds));
  return rows;
}

// Where the joint has collapsed there is nothing to measure, and the shape is empty.
Shape shape_of(const Posed& posed, uint32_t index) {
  const bs::Meshlet& meshlet = posed.mesh.meshlets[index];
  const glm::dmat3 inverse = glm::inverse(glm::dmat3(posed.palette[meshlet.joint]));
  const double noise = posed.noise * (glm::length(inverse[0]) + glm::length(inverse[1]) + glm::length(inverse[2]));
  Shape shape;
  if (!(noise < 1e-4 * meshlet.radius)) return shape;

  const glm::dvec3 center = posed.palette[meshlet.joint] * glm::dvec4(widen(meshlet.center), 1);
  const glm::dvec3 axis = glm::normalize(widen(meshlet.cone_axis));
  const std::span<const uint32_t> vertices = posed.vertices_of(index);
  std::array<glm::dvec3, 256> local;
  for (size_t v = 0; v < vertices.size(); ++v) {
    local[v] = inverse * (posed.points[vertices[v]] - center);
    shape.radius = std::max(shape.radius, glm::length(local[v]) - noise);
  }
  for (const uint32_t corners : posed.triangles_of(index)) {
    const glm::dvec3& a = local[corners & 0xFF];
    const glm::dvec3 normal = glm::cross(local[corners >> 8 & 0xFF] - a, local[corners >> 16] - a);
    const double length = glm::length(normal), error = noise * shape.radius;
    if (length > least_normal_length(meshlet) + error)
      shape.cosine = std::min(shape.cosine, (glm::dot(normal, axis) + error) / length);
  }
  return shape;
}

void check_rows(const Posed& posed, std::span<const bs::Row> rows, double room, std::span<Shape> seen,
                const Complaint& complain) {
  const auto box_holds = [&](bs::Row row) {
    return posed.extent.is_within(bs::clip_box(posed.instance, row), posed.noise - room);
  };
  if (!std::all_of(rows.begin(), rows.end(), box_holds)) complain("a vertex is outside the clip box");
  for (uint32_t m = 0; m < posed.mesh.meshlets.size(); ++m) {
    if (!posed.sphere_holds(m, rows.back()))
      complain(fmt::format("a vertex is outside the world sphere of meshlet {}", m));
    const Shape shape = shape_of(posed, m);
    seen[m].add(shape);
    bool outside = false, turned = false;
    for (const bs::Row row : rows) {
      const bs::MeshletBound bound = bs::meshlet_bounds(posed.mesh, row)[m];
      const double sine = bs::cone_sine(bound);
      outside = outside || shape.radius > double{posed.mesh.meshlets[m].radius} * bs::radius_factor(bound);
      turned = turned || (sine < 1 && shape.cosine < std::sqrt(1 - sine * sine) - 1e-15);
    }
    if (outside) complain(fmt::format("a vertex is outside the radius of meshlet {}", m));
    if (turned) complain(fmt::format("a normal is outside the cone of meshlet {}", m));
  }
}

void measure(const bs::Asset& asset, bs::Row row, const Seen& seen, Ratios& ratios) {
  for (uint32_t i = 0; i < asset.instance_count(); ++i) {
    const bs::Box box = bs::clip_box(asset.instance(i), row);
    const double truth = glm::distance(seen.extents[i].low, seen.extents[i].high);
    if (truth > 0) ratios.clip_box.push_back(glm::distance(widen(box.min), widen(box.max)) / truth);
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

std::string when(uint32_t clip, const Take& take, const Moment& moment) {
  if (clip == kNone) return "at rest";
  return fmt::format("{}{} at {:.6g} s ({})", label("clip", clip, take.clip->name), take.remark, moment.time,
                     moment.blend == RotationBlend::kSlerp ? "slerp" : "nlerp");
}

}  // namespace

std::vector<Moment> moments_of(const Clip& clip, uint32_t samples) {
  const std::vector<float> keys = key_times(clip);
  constexpr size_t kFewKeys = 64;  // A clip with fewer keys gets as many poses as one with that many.
  const size_t parts = std::max<size_t>(samples, kFewKeys * samples / keys.size());
  std::vector<Moment> moments = {{keys[0], RotationBlend::kSlerp}};
  for (size_t key = 1; key < keys.size(); ++key) {
    const double start = keys[key - 1], end = keys[key];
    for (size_t part = 0; part < parts; ++part) {
      // Never on the halves and quarters at which the cooker evaluates poses itself.
      const double jitter = golden_fraction(moments.size() + 2);
      const double time = std::lerp(start, end, (static_cast<double>(part) + jitter) / static_cast<double>(parts));
      moments.insert(moments.end(), {{time, RotationBlend::kSlerp}, {time, RotationBlend::kNlerp}});
    }
    moments.insert(moments.end(),
                   {{std::lerp(start, end, 1 - 1e-6), RotationBlend::kSlerp}, {end, RotationBlend::kSlerp}});
  }
  return moments;
}

void check_clip(const Subject& subject, uint32_t clip, std::span<const Take> takes, double room, Escapes& escapes,
                Ratios* ratios, StageProgress& progress) {
  Seen all = nothing_seen(subject.asset);
  tbb::enumerable_thread_specific<Seen> by_thread(all);
  const auto play = [&](const Take& take, size_t m) {
    const Moment& moment = take.moments[m];
    const Pose pose = sample_pose(subject.scene, *take.clip, moment.time, moment.blend);
    const std::vector<bs::Row> rows = rows_at(subject.asset, clip, take.row_time ? *take.row_time : moment.time);
    Seen& seen = by_thread.local();
    for (uint32_t i = 0; i < subject.asset.instance_count(); ++i) {
      pose_instance(subject, pose, i, Precision::kExact, [&](const Posed& posed) {
        const Complaint complain = [&](const std::string& what) {
          escapes.add(m, fmt::format("{}, {}: {}", when(clip, take, moment), place_of(posed), what));
        };
        seen.extents[i].add(posed.extent);
        check_any_pose_shapes(posed, complain);
        check_rows(posed, rows, room, seen.shapes[posed.instance.mesh], complain);
      });
    }
    progress.advance(1);
  };
  for (const Take& take : takes) {
    escapes.next_series();
    tbb::parallel_for(size_t{0}, take.moments.size(), [&](size_t m) { play(take, m); });
  }
  if (ratios == nullptr) return;
  for (const Seen& part : by_thread) merge(part, all);
  measure(subject.asset, clip == kNone ? bs::Row::kAllClips : subject.asset.row(clip), all, *ratios);
}

}  // namespace cooker
