#include "gpu/poses.hpp"

#include <algorithm>
#include <cctype>
#include <string>
#include <vector>

namespace gpu {
namespace {

// Each node against its parent.
std::vector<cooker::Transform> sample_locals(const cooker::Scene& scene, const Playing& playing) {
  std::vector<cooker::Transform> locals;
  locals.reserve(scene.nodes.size());
  for (const cooker::Node& node : scene.nodes) locals.push_back(node.rest);
  for (const cooker::Channel& channel : scene.clips.at(playing.clip).channels) {
    const std::vector<double> v = cooker::sample_channel(channel, playing.time);
    cooker::Transform& local = locals[channel.node];
    if (channel.property == cooker::Property::kTranslation) local.translation = {v[0], v[1], v[2]};
    if (channel.property == cooker::Property::kScale) local.scale = {v[0], v[1], v[2]};
    if (channel.property == cooker::Property::kRotation)
      local.rotation = glm::normalize(glm::dquat(v[3], v[0], v[1], v[2]));
  }
  return locals;
}

bool is_head(std::string name) {
  std::transform(name.begin(), name.end(), name.begin(),
                 [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  return name.find("head") != std::string::npos;
}

}  // namespace

cooker::Pose cross_fade(const cooker::Scene& scene, const Playing& from, const Playing& to, double share,
                        double head_turn) {
  const std::vector<cooker::Transform> a = sample_locals(scene, from), b = sample_locals(scene, to);
  cooker::Pose pose = cooker::sample_pose(scene, cooker::Clip(), 0);
  for (const uint32_t i : cooker::parents_first(scene)) {
    const cooker::Node& node = scene.nodes[i];
    const cooker::Transform faded = {glm::mix(a[i].translation, b[i].translation, share),
                                     glm::normalize(glm::slerp(a[i].rotation, b[i].rotation, share)),
                                     glm::mix(a[i].scale, b[i].scale, share)};
    glm::dmat4 parent_from_node = node.matrix ? *node.matrix : cooker::to_matrix(faded);
    if (is_head(node.name)) parent_from_node *= glm::mat4_cast(glm::angleAxis(head_turn, glm::dvec3(0, 1, 0)));
    pose.scene_from_node[i] =
        node.parent == cooker::kNone ? parent_from_node : pose.scene_from_node[node.parent] * parent_from_node;
  }
  return pose;
}

}  // namespace gpu
