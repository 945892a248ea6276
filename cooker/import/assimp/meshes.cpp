#include <algorithm>
#include <numeric>
#include <span>

#include "import/assimp/convert.hpp"
#include "import/palette.hpp"
#include "import/weld.hpp"

namespace cooker::assimp {
namespace {

void convert_weights(Conversion& conversion, const aiMesh& source, uint32_t own_node, Palette& skin,
                     Primitive& primitive) {
  const std::string place = "mesh " + in_quotes(to_string(source.mName));
  std::vector<std::vector<std::pair<uint32_t, float>>> influences(source.mNumVertices);
  for (const aiBone* bone : std::span(source.mBones, source.mNumBones)) {
    const uint32_t node = find_node(conversion, to_string(bone->mName));
    if (node == kNone) fail("{}: bone {} has no node", place, in_quotes(to_string(bone->mName)));
    if (bone->mOffsetMatrix.d4 == 0) {
      fail("{}: Assimp read a zero bind matrix for bone {}; a COLLADA skin needs its <bind_shape_matrix>", place,
           in_quotes(to_string(bone->mName)));
    }
    const uint32_t joint = skin.joint(node, to_glm(bone->mOffsetMatrix));
    for (const aiVertexWeight& weight : std::span(bone->mWeights, bone->mWeights == nullptr ? 0 : bone->mNumWeights)) {
      if (weight.mVertexId >= influences.size())
        fail("{}: a bone weights vertex {}, which is out of range", place, weight.mVertexId);
      if (weight.mWeight != 0) influences[weight.mVertexId].emplace_back(joint, weight.mWeight);
    }
  }
  for (auto& list : influences) {
    if (list.empty()) list.emplace_back(skin.joint(own_node, glm::dmat4(1)), 1.0F);
    std::stable_sort(list.begin(), list.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
    primitive.influences = std::max(primitive.influences, static_cast<uint32_t>(list.size()));
  }
  check_limit(place, uint64_t{primitive.influences} * influences.size(), conversion.limits.numbers, "weights");
  for (auto& list : influences) {
    list.resize(primitive.influences);
    for (const auto& [joint, weight] : list) {
      primitive.joints.push_back(joint);
      primitive.weights.push_back(weight);
    }
  }
}

// Assimp's targets are whole shapes, not offsets.
std::vector<glm::vec3> offsets_from(const std::vector<glm::vec3>& base, const aiVector3D* shape) {
  std::vector<glm::vec3> offsets(base.size(), glm::vec3(0));
  for (size_t v = 0; v < base.size() && shape != nullptr; ++v) offsets[v] = to_glm(shape[v]) - base[v];
  return offsets;
}

Primitive convert_vertices(const Conversion& conversion, const aiMesh& source) {
  const std::string place = "mesh " + in_quotes(to_string(source.mName));
  check_limit(place, source.mNumVertices, conversion.limits.vertices, "vertices");
  Primitive primitive{.material =
                          source.mMaterialIndex < conversion.scene.materials.size() ? source.mMaterialIndex : kNone};
  for (size_t v = 0; v < source.mNumVertices; ++v) {
    primitive.positions.push_back(to_glm(source.mVertices[v]));
    if (source.HasNormals()) primitive.normals.push_back(to_glm(source.mNormals[v]));
  }
  // A format may leave gaps between its sets, which textures count but glTF cannot have. Those are filled.
  unsigned uv_sets = AI_MAX_NUMBER_OF_TEXTURECOORDS;
  while (uv_sets > 0 && !source.HasTextureCoords(uv_sets - 1)) --uv_sets;
  for (unsigned set = 0; set < uv_sets; ++set) {
    std::vector<glm::vec2>& texcoords = set == 0 ? primitive.texcoords : primitive.more_texcoords.emplace_back();
    texcoords.resize(source.mNumVertices, glm::vec2(0));
    for (size_t v = 0; v < source.mNumVertices && source.HasTextureCoords(set); ++v)
      texcoords[v] = {source.mTextureCoords[set][v].x, 1 - source.mTextureCoords[set][v].y};
  }
  for (unsigned set = 0; set < AI_MAX_NUMBER_OF_COLOR_SETS; ++set) {
    if (!source.HasVertexColors(set)) continue;
    std::vector<glm::vec4>& colors = primitive.colors.empty() ? primitive.colors : primitive.more_colors.emplace_back();
    for (const aiColor4D& color : std::span(source.mColors[set], source.mNumVertices))
      colors.emplace_back(color.r, color.g, color.b, color.a);
  }
  for (const aiAnimMesh* shape : std::span(source.mAnimMeshes, source.mNumAnimMeshes)) {
    if (shape->mNumVertices != source.mNumVertices)
      fail("{}: a morph target has {} of its {} vertices", place, shape->mNumVertices, source.mNumVertices);
    primitive.morph_targets.push_back(
        {offsets_from(primitive.positions, shape->mVertices), offsets_from(primitive.normals, shape->mNormals)});
  }
  return primitive;
}

// One primitive for each kind of face that the mesh has.
void append_primitives(const aiMesh& source, const Primitive& vertices, Mesh& mesh) {
  for (const Topology topology : {Topology::kTriangles, Topology::kLines, Topology::kPoints}) {
    std::vector<uint32_t> indices;
    for (const aiFace& face : std::span(source.mFaces, source.mNumFaces)) {
      if (face.mNumIndices == corner_count(topology))
        indices.insert(indices.end(), face.mIndices, face.mIndices + face.mNumIndices);
    }
    if (topology == Topology::kPoints && source.mNumFaces == 0) {
      indices.resize(source.mNumVertices);
      std::iota(indices.begin(), indices.end(), 0);
    }
    if (indices.empty()) continue;
    if (const uint32_t last = *std::max_element(indices.begin(), indices.end()); last >= source.mNumVertices) {
      fail("mesh {}: vertex {} is out of range ({} vertices)", in_quotes(to_string(source.mName)), last,
           source.mNumVertices);
    }
    Primitive& primitive = mesh.primitives.emplace_back(vertices);
    primitive.topology = topology;
    primitive.indices = std::move(indices);
    weld(primitive);
  }
}

void convert_mesh(Conversion& conversion, uint32_t node, const std::vector<const aiMesh*>& parts, bool skinned) {
  Scene& scene = conversion.scene;
  Mesh mesh{.name = to_string(parts[0]->mName)};
  Palette skin(scene);
  size_t targets = 0;
  for (const aiMesh* part : parts) targets = std::max<size_t>(targets, part->mNumAnimMeshes);
  mesh.morph_names.resize(targets);
  for (const aiMesh* part : parts) {
    for (size_t k = 0; k < part->mNumAnimMeshes; ++k) mesh.morph_names[k] = to_string(part->mAnimMeshes[k]->mName);
  }
  for (std::string& name : collada_target_names(conversion, node)) mesh.morph_names.push_back(std::move(name));
  for (const aiMesh* part : parts) {
    Primitive vertices = convert_vertices(conversion, *part);
    vertices.morph_targets.resize(targets, {offsets_from(vertices.positions, nullptr)});
    add_collada_targets(conversion, node, *part, vertices);
    if (skinned) convert_weights(conversion, *part, node, skin, vertices);
    append_primitives(*part, vertices, mesh);
  }
  if (mesh.primitives.empty()) return;
  scene.nodes[node].mesh = static_cast<uint32_t>(scene.meshes.size());
  scene.meshes.push_back(std::move(mesh));
  if (skinned) {
    scene.nodes[node].skin = static_cast<uint32_t>(scene.skins.size());
    skin.skin.name = scene.nodes[node].name;
    scene.skins.push_back(std::move(skin.skin));
  }
}

}  // namespace

void convert_meshes(Conversion& conversion) {
  const aiScene& source = conversion.source;
  Scene& scene = conversion.scene;
  std::map<std::vector<const aiMesh*>, uint32_t> shared;
  for (uint32_t node = 0; node < conversion.source_nodes.size(); ++node) {
    std::vector<const aiMesh*> parts;
    for (const unsigned index :
         std::span(conversion.source_nodes[node]->mMeshes, conversion.source_nodes[node]->mNumMeshes)) {
      if (index >= source.mNumMeshes)
        fail("{}: mesh {} is out of range", label("node", node, scene.nodes[node].name), index);
      parts.push_back(source.mMeshes[index]);
    }
    if (parts.empty()) continue;
    // A skinned mesh is never shared: its unweighted vertices follow its own node.
    const bool skinned = std::any_of(parts.begin(), parts.end(), [](const aiMesh* part) { return part->HasBones(); });
    if (const auto known = shared.find(parts); known != shared.end()) {
      scene.nodes[node].mesh = known->second;
    } else {
      convert_mesh(conversion, node, parts, skinned);
      if (!skinned) shared.emplace(parts, scene.nodes[node].mesh);
    }
    if (scene.nodes[node].mesh == kNone) continue;
    scene.nodes[node].morph_weights = collada_rest_weights(conversion, node);
    scene.nodes[node].morph_weights.resize(morph_target_count(scene.meshes[scene.nodes[node].mesh]));
  }
}

}  // namespace cooker::assimp
