#include "bounds/any_pose/joint_morphs.hpp"

#include <tbb/parallel_for.h>

#include "geometry/rounding.hpp"

namespace cooker {
namespace {

// Per joint of the job, the box around `point(vertex)` for the vertices that it moves.
template <typename Point>
std::vector<WideBox> joint_boxes_of(const MeshJob& job, std::span<const uint32_t> vertices, Point point) {
  const Primitive& primitive = *job.primitive;
  std::vector<WideBox> boxes(job.joints.back() + 1);
  for (const uint32_t vertex : vertices) {
    const glm::dvec3 at = point(vertex);
    const auto add_to = [&](uint32_t joint) { boxes[joint] = merge(boxes[joint], {at, at}); };
    if (job.skin == nullptr) {
      add_to(0);
      continue;
    }
    const size_t first = size_t{vertex} * primitive.influences;
    for (size_t slot = first; slot < first + primitive.influences; ++slot) {
      if (primitive.weights[slot] > 0) add_to(primitive.joints[slot]);
    }
  }
  for (size_t j = 0; j < job.joints.size(); ++j) boxes[j] = boxes[job.joints[j]];
  boxes.resize(job.joints.size());
  return boxes;
}

}  // namespace

std::vector<CookedMorphedJoint> morphed_joints(const MeshJob& job) {
  const std::vector<glm::vec3>& positions = job.primitive->positions;
  const std::vector<MorphTarget>& targets = job.primitive->morph_targets;
  const std::vector<uint32_t> vertices = used_vertices(*job.primitive);
  std::vector<std::vector<WideBox>> offsets(targets.size()), shapes(targets.size());
  tbb::parallel_for(size_t{0}, targets.size(), [&](size_t k) {
    const auto offset = [&](uint32_t v) { return glm::dvec3(targets[k].positions[v]); };
    offsets[k] = joint_boxes_of(job, vertices, offset);
    shapes[k] = joint_boxes_of(job, vertices, [&](uint32_t v) { return glm::dvec3(positions[v]) + offset(v); });
  });

  const std::vector<WideBox> unmorphed = joint_boxes_of(job, vertices, [&](uint32_t v) { return positions[v]; });
  std::vector<CookedMorphedJoint> joints(job.joints.size());
  for (size_t j = 0; j < joints.size(); ++j) {
    joints[j].unmorphed = round_outward(grow(unmorphed[j], job.padding));
    for (uint32_t k = 0; k < targets.size(); ++k) {
      if (offsets[k][j].min == glm::dvec3(0) && offsets[k][j].max == glm::dvec3(0)) continue;
      joints[j].morphs.push_back({k, round_outward(offsets[k][j]), round_outward(grow(shapes[k][j], job.padding))});
    }
  }
  return joints;
}

}  // namespace cooker
