#include <span>

#include "import/assimp/convert.hpp"
#include "scene/decompose.hpp"

namespace cooker::assimp {
namespace {

// Rounded as an engine will hold it after reading the emitted glTF.
Transform to_float_precision(const Transform& t) {
  return {glm::vec3(t.translation), glm::dquat(glm::quat(t.rotation)), glm::vec3(t.scale)};
}

}  // namespace

glm::dmat4 to_glm(const aiMatrix4x4& m) {
  return {m.a1, m.b1, m.c1, 0, m.a2, m.b2, m.c2, 0, m.a3, m.b3, m.c3, 0, m.a4, m.b4, m.c4, 1};
}

void convert_nodes(Conversion& conversion) {
  std::vector<Node>& nodes = conversion.scene.nodes;
  std::vector<const aiNode*>& sources = conversion.source_nodes;
  sources = {conversion.source.mRootNode};
  nodes.resize(1);
  for (uint32_t index = 0; index < sources.size(); ++index) {
    const aiNode& source = *sources[index];
    check_limit("nodes", sources.size() + source.mNumChildren, conversion.limits.nodes, "nodes");
    for (const aiNode* child : std::span(source.mChildren, source.mNumChildren)) {
      if (child->mName.C_Str() != kClipMarker) sources.push_back(child);
    }
    nodes.resize(sources.size(), {.parent = index});
    nodes[index].name = to_string(source.mName);
    conversion.nodes_by_name.emplace(nodes[index].name, index);
  }
  // glTF has no sheared nodes, so one becomes two.
  for (size_t index = 0; index < sources.size(); ++index) {
    const glm::dmat4 matrix = to_glm(sources[index]->mTransformation);
    if (const std::optional<Transform> rest = to_transform(matrix)) {
      nodes[index].rest = to_float_precision(*rest);
      continue;
    }
    const TransformPair pair = to_transform_pair(matrix);
    nodes.push_back({.name = nodes[index].name + " (shear)",
                     .parent = nodes[index].parent,
                     .rest = to_float_precision(pair.outer)});
    nodes[index].parent = static_cast<uint32_t>(nodes.size() - 1);
    nodes[index].rest = to_float_precision(pair.inner);
  }
}

uint32_t find_node(Conversion& conversion, const std::string& name) {
  const auto [first, last] = conversion.nodes_by_name.equal_range(name);
  if (first == last) return kNone;
  if (std::next(first) != last) {
    conversion.shared_names.add(in_quotes(name));
    conversion.nodes_by_name.erase(std::next(first), last);
  }
  return first->second;
}

}  // namespace cooker::assimp
