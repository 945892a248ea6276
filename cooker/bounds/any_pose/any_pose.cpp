#include "bounds/any_pose/any_pose.hpp"

#include <tbb/parallel_for.h>

#include "geometry/rounding.hpp"

namespace cooker {
namespace {

std::vector<WideBox> vertex_boxes(const VertexCluster& cluster, const std::vector<WeightRange>& ranges,
                                  double padding) {
  std::vector<WideBox> boxes;
  boxes.reserve(cluster.positions.size());
  for (size_t v = 0; v < cluster.positions.size(); ++v) {
    WideBox box = {cluster.positions[v], cluster.positions[v]};
    for (const VertexCluster::Morph& morph : cluster.morphs) {
      box = add_multiples(box, morph.offsets[v], ranges[morph.target].low, ranges[morph.target].high);
      box = grow(box, kRounding * farthest_corner(box, glm::dvec3(0)));
    }
    boxes.push_back(grow(box, padding));
  }
  return boxes;
}

// Per joint of the cluster, the box of the vertices that it moves.
std::vector<WideBox> boxes_by_joint(const VertexCluster& cluster, std::span<const WideBox> vertices) {
  std::vector<WideBox> boxes(cluster.joints.size());
  for (size_t v = 0; v < vertices.size(); ++v) {
    for (const VertexCluster::Weight& weight : cluster.weights_of(v))
      boxes[weight.joint] = merge(boxes[weight.joint], vertices[v]);
  }
  return boxes;
}

glm::vec3 middle_of(const WideBox& box) { return glm::clamp((box.min + box.max) / 2.0, -1e38, 1e38); }

double farthest(std::span<const WideBox> boxes, const glm::dvec3& from) {
  double square = 0;
  for (const WideBox& box : boxes) {
    const glm::dvec3 offset = glm::max(box.max - from, from - box.min);
    square = std::max(square, glm::dot(offset, offset));
  }
  return std::sqrt(square) * (1 + kRounding);
}

AnyPoseMeshlet bound_meshlet(const VertexCluster& cluster, std::span<const WideBox> vertices,
                             std::span<const WideBox> joints, uint32_t principal) {
  AnyPoseMeshlet meshlet;
  meshlet.radius_factor = quantise({farthest(vertices, cluster.sphere.center)}, cluster.sphere.radius).radius_factor;
  std::vector<double> radii(joints.size());
  for (size_t v = 0; v < vertices.size(); ++v) {
    for (const VertexCluster::Weight& weight : cluster.weights_of(v)) {
      if (cluster.joints[weight.joint].palette_index == principal) continue;
      radii[weight.joint] =
          std::max(radii[weight.joint], farthest(vertices.subspan(v, 1), middle_of(joints[weight.joint])));
    }
  }
  for (size_t j = 0; j < joints.size(); ++j) {
    if (cluster.joints[j].palette_index == principal) continue;
    meshlet.influences.push_back({cluster.joints[j].palette_index,
                                  round_up(cluster.joints[j].max_weight),
                                  {middle_of(joints[j]), round_up(radii[j])}});
  }
  return meshlet;
}

CookedJointBox to_joint_box(uint32_t joint, const WideBox& box) {
  CookedJointBox result{.joint = joint, .center = middle_of(box)};
  for (int axis = 0; axis < 3; ++axis) {
    const double center = result.center[axis], half = std::max(box.max[axis] - center, center - box.min[axis]);
    result.half_size[axis] = round_up(half + 0x1p-20 * (std::abs(center) + half));  // As the schema promises.
  }
  return result;
}

void add_live_bound(const MeshJob& job, std::span<const WeightRange> ranges, AnyPoseBounds& mesh) {
  constexpr double kWorstCondition = 1e5;  // Up to here, rounding errors of second order are a twentieth of the first.
  const auto fits_a_batch = [](const VertexCluster& cluster) { return cluster.joints.size() <= kMostLiveJoints; };
  if (job.meshlets.empty() || !(job.typical.condition < kWorstCondition) ||
      !std::all_of(job.clusters.begin(), job.clusters.end(), fits_a_batch)) {
    return;
  }
  const UsualLinks usual(job.typical, job.clusters);
  const LiveInputs inputs = {job.typical, usual, ranges, mesh.morph_limits, job.padding};
  tbb::parallel_for(size_t{0}, job.meshlets.size(), [&](size_t m) {
    mesh.meshlets[m].live = bound_live_meshlet(inputs, job.clusters[m], job.meshlets[m]);
  });
  mesh.mesh_from_typical = job.typical.mesh_from_typical;
}

}  // namespace

AnyPoseBounds bound_any_pose(const CookInputs& inputs, const MeshJob& job) {
  AnyPoseBounds mesh{.meshlets = std::vector<AnyPoseMeshlet>(job.meshlets.size())};
  const std::vector<WeightRange> ranges = morph_ranges(inputs, job);
  std::vector<std::vector<WideBox>> by_cluster(job.clusters.size());
  tbb::parallel_for(size_t{0}, job.clusters.size(), [&](size_t c) {
    const std::vector<WideBox> vertices = vertex_boxes(job.clusters[c], ranges, job.padding);
    by_cluster[c] = boxes_by_joint(job.clusters[c], vertices);
    if (!mesh.meshlets.empty())
      mesh.meshlets[c] = bound_meshlet(job.clusters[c], vertices, by_cluster[c], job.meshlets[c].joint);
  });

  std::vector<WideBox> by_joint(job.joints.size()), cluster_boxes(job.clusters.size());
  WideBox all;
  for (size_t c = 0; c < job.clusters.size(); ++c) {
    const std::vector<uint32_t> slots = slots_in(job.joints, job.clusters[c]);
    for (size_t j = 0; j < slots.size(); ++j) {
      by_joint[slots[j]] = merge(by_joint[slots[j]], by_cluster[c][j]);
      cluster_boxes[c] = merge(cluster_boxes[c], by_cluster[c][j]);
    }
    all = merge(all, cluster_boxes[c]);
  }
  for (size_t j = 0; j < by_joint.size(); ++j) mesh.joint_boxes.push_back(to_joint_box(job.joints[j], by_joint[j]));
  mesh.bind_box = round_outward(all);

  // The clusters' boxes place the centre. The vertices give the radius, in those clusters that could raise it.
  const glm::vec3 center = enclosing_sphere(cluster_boxes).center;
  double radius = 0;
  for (size_t c = 0; c < job.clusters.size(); ++c) {
    if (farthest({&cluster_boxes[c], 1}, center) > radius)
      radius = std::max(radius, farthest(vertex_boxes(job.clusters[c], ranges, job.padding), center));
  }
  mesh.bind_sphere = {center, round_up(radius)};

  for (const WeightRange& range : ranges) mesh.morph_limits.push_back(round_up(std::max(-range.low, range.high)));
  if (!ranges.empty()) mesh.morphed_joints = morphed_joints(job);
  add_live_bound(job, ranges, mesh);
  return mesh;
}

}  // namespace cooker
