// Turns Assimp's scene into ours, a part at a time and in this order.
#pragma once

#include <map>
#include <string>
#include <vector>

#include <assimp/scene.h>

#include "import/assimp/collada.hpp"
#include "scene/diagnostics.hpp"
#include "scene/limits.hpp"
#include "scene/scene.hpp"

namespace cooker::assimp {

struct Conversion {
  const aiScene& source;
  const Limits& limits;
  Scene& scene;
  Warnings& warnings;
  const PreparedCollada& collada;           ///< Empty for other formats.
  std::vector<const aiNode*> source_nodes;  ///< Of the scene's first nodes; any after them were added.
  std::multimap<std::string, uint32_t> nodes_by_name;
  std::map<std::string, uint32_t> images_by_name;
  Occurrences shared_names, lost_channels;
};

void convert_materials(Conversion& conversion);
void convert_nodes(Conversion& conversion);
void convert_meshes(Conversion& conversion);
void convert_clips(Conversion& conversion);

// The parts of those that add COLLADA's morphs.
void add_collada_targets(const Conversion& conversion, uint32_t node, const aiMesh& source, Primitive& primitive);
std::vector<std::string> collada_target_names(const Conversion& conversion, uint32_t node);
std::vector<float> collada_rest_weights(const Conversion& conversion, uint32_t node);
void add_collada_weight_channels(const Conversion& conversion, size_t source_clip, Clip& clip);

/// Bones and channels refer to nodes by name. Gives kNone for an unknown name, and notes an ambiguous one.
uint32_t find_node(Conversion& conversion, const std::string& name);

inline std::string to_string(const aiString& text) { return valid_utf8({text.data, text.length}); }
inline glm::vec3 to_glm(const aiVector3D& v) { return {v.x, v.y, v.z}; }
glm::dmat4 to_glm(const aiMatrix4x4& matrix);

}  // namespace cooker::assimp
