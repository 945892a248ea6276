#include "output/glb_boxes.hpp"

#include <algorithm>
#include <cfloat>
#include <map>

namespace cooker {
namespace {

constexpr const char* kBoxesKey = "boundsmith";

// A float is printed as the double that equals it, so nothing is rounded inward. JSON has no infinity.
GltfJson corner_json(const glm::vec3& corner) {
  const glm::vec3 finite = glm::clamp(corner, -FLT_MAX, FLT_MAX);
  return {finite.x, finite.y, finite.z};
}

// Adds to `json` the box around what `pick` takes from each instance.
template <typename Pick>
GltfJson box_around(const std::vector<const CookedInstance*>& instances, GltfJson json, Pick pick) {
  CookedBox box = pick(*instances[0]);
  for (const CookedInstance* instance : instances) {
    const CookedBox other = pick(*instance);
    box = {glm::min(box.min, other.min), glm::max(box.max, other.max)};
  }
  json["min"] = corner_json(box.min);
  json["max"] = corner_json(box.max);
  return json;
}

GltfJson node_boxes(const Scene& scene, const Cooked& cooked, const std::vector<const CookedInstance*>& instances) {
  GltfJson blends = GltfJson::array(), clips = GltfJson::array();
  for (size_t b = 0; b < cooked.options.blends.size(); ++b) {
    blends.push_back(box_around(instances, {{"name", cooked.options.blends[b].name}},
                                [&](const CookedInstance& instance) { return instance.blend_boxes[1 + b]; }));
  }
  for (size_t c = 0; c < scene.clips.size(); ++c) {
    clips.push_back(box_around(instances, {{"name", scene.clips[c].name}},
                               [&](const CookedInstance& instance) { return instance.rows[1 + c]; }));
  }
  const auto any_blend = [](const CookedInstance& instance) { return instance.blend_boxes[0]; };
  return {{"any_blend_box", box_around(instances, GltfJson::object(), any_blend)},
          {"blend_boxes", std::move(blends)},
          {"clip_boxes", std::move(clips)}};
}

}  // namespace

void embed_boxes(const Scene& scene, const Cooked& cooked, GltfJson& document) {
  std::map<uint32_t, std::vector<const CookedInstance*>> by_node;
  for (const CookedInstance& instance : cooked.instances) by_node[instance.source_node].push_back(&instance);
  for (const auto& [node, instances] : by_node)
    extras_of(document["nodes"][node])[kBoxesKey] = node_boxes(scene, cooked, instances);
}

void remove_boxes(GltfJson& document) {
  for (GltfJson& node : elements_at(document, {"nodes"})) {
    if (find_member(node, {"extras", kBoxesKey, "any_blend_box"}) == nullptr) continue;
    node["extras"].erase(kBoxesKey);
    if (node["extras"].empty()) node.erase("extras");
  }
}

}  // namespace cooker
