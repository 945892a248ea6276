// Puts the morphs that were taken out of a COLLADA document back into the scene.
#include <algorithm>
#include <span>

#include "import/assimp/convert.hpp"
#include "scene/pose.hpp"

namespace cooker::assimp {
namespace {

const ColladaMorph* morph_of(const Conversion& conversion, const aiMesh& mesh) {
  const auto found = conversion.collada.morphs.find(mesh.mName.C_Str());
  return found == conversion.collada.morphs.end() ? nullptr : &found->second;
}

// A node's targets are those of each of its geometries in turn.
std::vector<const ColladaMorph*> morphs_on(const Conversion& conversion, size_t node) {
  std::vector<const ColladaMorph*> morphs;
  const aiNode& source = *conversion.source_nodes[node];
  for (const unsigned index : std::span(source.mMeshes, source.mNumMeshes)) {
    const ColladaMorph* morph = morph_of(conversion, *conversion.source.mMeshes[index]);
    if (morph != nullptr && std::find(morphs.begin(), morphs.end(), morph) == morphs.end()) morphs.push_back(morph);
  }
  return morphs;
}

}  // namespace

void add_collada_targets(const Conversion& conversion, uint32_t node, const aiMesh& source, Primitive& primitive) {
  for (const ColladaMorph* morph : morphs_on(conversion, node)) {
    const bool own = morph == morph_of(conversion, source);
    for (const std::vector<glm::vec3>& offsets : morph->offsets) {
      MorphTarget& target = primitive.morph_targets.emplace_back();
      target.positions.resize(source.mNumVertices, glm::vec3(0));
      for (size_t vertex = 0; own && vertex < source.mNumVertices; ++vertex) {
        const double position = source.mTangents == nullptr ? -1 : source.mTangents[vertex].x;
        if (!(position >= 0 && position < static_cast<double>(offsets.size())))
          fail("mesh {}: its vertices cannot be matched to its morph targets", in_quotes(to_string(source.mName)));
        target.positions[vertex] = offsets[static_cast<size_t>(position)];
      }
    }
  }
}

std::vector<std::string> collada_target_names(const Conversion& conversion, uint32_t node) {
  std::vector<std::string> names;
  for (const ColladaMorph* morph : morphs_on(conversion, node))
    names.insert(names.end(), morph->names.begin(), morph->names.end());
  return names;
}

std::vector<float> collada_rest_weights(const Conversion& conversion, uint32_t node) {
  std::vector<float> weights;
  for (const ColladaMorph* morph : morphs_on(conversion, node))
    weights.insert(weights.end(), morph->rest_weights.begin(), morph->rest_weights.end());
  return weights;
}

void add_collada_weight_channels(const Conversion& conversion, size_t source_clip, Clip& clip) {
  for (uint32_t node = 0; !conversion.collada.morphs.empty() && node < conversion.source_nodes.size(); ++node) {
    const std::vector<float>& rest = conversion.scene.nodes[node].morph_weights;
    Clip curves;  // Here a channel's `node` is the target that it weights.
    uint32_t target = 0;
    for (const ColladaMorph* morph : morphs_on(conversion, node)) {
      for (size_t k = 0; k < morph->offsets.size(); ++k, ++target) {
        const auto curve = morph->curves.find({source_clip, k});
        if (curve != morph->curves.end()) curves.channels.emplace_back(curve->second).node = target;
      }
    }
    if (curves.channels.empty() || target != rest.size()) continue;
    Channel merged{node, Property::kMorphWeights, Interpolation::kLinear, key_times(curves)};
    check_limit(label("clip", source_clip, clip.name), merged.times.size(), conversion.limits.keys, "keys");
    for (const float time : merged.times) {
      const size_t first = merged.values.size();
      merged.values.insert(merged.values.end(), rest.begin(), rest.end());
      for (const Channel& curve : curves.channels)
        merged.values[first + curve.node] = static_cast<float>(sample_channel(curve, time)[0]);
    }
    clip.channels.push_back(std::move(merged));
  }
}

}  // namespace cooker::assimp
