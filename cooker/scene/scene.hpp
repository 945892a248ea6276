// An imported asset, whatever its format. `validate` makes sure that it keeps every rule stated here.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <glm/gtc/quaternion.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace cooker {

/// Stands for "no parent", "no mesh", "no skin" and "no material".
inline constexpr uint32_t kNone = UINT32_MAX;

/// Scale, then rotation, then translation.
struct Transform {
  glm::dvec3 translation{0};
  glm::dquat rotation{1, 0, 0, 0};  ///< Unit length.
  glm::dvec3 scale{1};
};

struct Node {
  std::string name;
  uint32_t parent = kNone;  ///< Parents form no cycle, and may come after their children.
  Transform rest;
  std::optional<glm::dmat4> matrix;  ///< Affine. It replaces `rest`, and then no channel moves the node.
  uint32_t mesh = kNone;
  uint32_t skin = kNone;
  std::vector<float> morph_weights;  ///< At rest; one per morph target of the mesh.
  std::vector<glm::dmat4> copies;    ///< GPU instancing: node_from_copy. Empty on a skinned node.
  // These mark the helpers that FBX's inherit modes can need. Each has one child, which it shields from the scale of
  // that child's true parent. Only the matching of clips from other files treats them apart.
  bool undoes_scale = false;  ///< It sits below that parent, and only scales.
  uint32_t twin_of = kNone;   ///< It sits beside that parent, and moves as it does but for its scale.
};

enum class Topology : uint8_t { kPoints, kLines, kTriangles };
enum class AlphaMode : uint8_t { kOpaque, kMask, kBlend };

/// A texture's file. Cooking never opens or decodes it.
struct Image {
  /// Where the source says that it is, the likeliest first: UTF-8 with forward slashes, relative to the model's folder
  /// or absolute on the artist's machine. It may be at none of them.
  std::vector<std::string> paths;
  std::string bytes;  ///< The whole file, in any format, if the source embeds it.
};

enum class TextureUse : uint8_t { kBaseColor, kOpacity, kNormal, kEmissive, kOcclusion, kMetallic, kRoughness, kOther };
enum class Wrap : uint8_t { kRepeat, kClamp, kMirror };

struct Texture {
  TextureUse use = TextureUse::kOther;
  std::string source_use;  ///< What the source calls the input, for messages.
  uint32_t image = 0;
  uint32_t texcoord_set = 0;  ///< 0 is `texcoords`, 1 the first of `more_texcoords`. A primitive may lack it.
  std::array<Wrap, 2> wrap{};
  glm::vec2 scale{1};  ///< The image is sampled at texcoord * scale + offset.
  glm::vec2 offset{0};
};

struct Material {
  std::string name;
  glm::vec4 base_color{1};
  float metallic = 0;
  float roughness = 1;
  AlphaMode alpha_mode = AlphaMode::kOpaque;
  float alpha_cutoff = 0.5F;
  float transmission = 0;
  bool double_sided = false;
  bool unlit = false;
  bool blended_and_masked = false;  ///< A variant has the other of those two alpha modes.
  glm::vec3 emissive{0};
  std::vector<Texture> textures;  ///< At most one for each use but kOther.
};

/// Offsets from the primitive's own attributes.
struct MorphTarget {
  std::vector<glm::vec3> positions;  ///< One per vertex.
  std::vector<glm::vec3> normals;    ///< One per vertex, or empty.
};

/// Vertices keep the source's order. A primitive without indices draws nothing and is not cooked.
struct Primitive {
  Topology topology = Topology::kTriangles;
  std::vector<uint32_t> indices;  ///< A list: strips, fans and loops are unrolled.
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;          ///< One per vertex, or empty.
  std::vector<glm::vec2> texcoords;        ///< One per vertex, or empty.
  std::vector<glm::vec4> colors;           ///< One per vertex, or empty.
  uint32_t influences = 0;                 ///< Slots per vertex in `joints` and `weights`. Zero: follows its node.
  std::vector<uint32_t> joints;            ///< Within every skin that it is used with, even where the weight is zero.
  std::vector<float> weights;              ///< Not negative; a vertex's sum is 1, to float precision.
  std::vector<MorphTarget> morph_targets;  ///< As many in each primitive of a mesh.
  uint32_t material = kNone;
  std::vector<std::vector<glm::vec2>> more_texcoords;  ///< The sets after `texcoords`, each with one per vertex.
  std::vector<std::vector<glm::vec4>> more_colors;     ///< The sets after `colors`, likewise.
};

struct Mesh {
  std::string name;
  std::vector<Primitive> primitives;
  std::vector<std::string> morph_names;  ///< One per morph target, or empty.
};

struct Skin {
  std::string name;
  std::vector<uint32_t> joints;           ///< Nodes, in palette order. Never empty.
  std::vector<glm::dmat4> inverse_binds;  ///< Affine; one per joint.
};

enum class Property : uint8_t { kTranslation, kRotation, kScale, kMorphWeights };
enum class Interpolation : uint8_t { kStep, kLinear, kCubicSpline };

struct Channel {
  uint32_t node = 0;
  Property property = Property::kTranslation;
  Interpolation interpolation = Interpolation::kLinear;
  std::vector<float> times;  ///< Seconds; at least one, strictly increasing.
  /// Per key a value, or for a spline the in-tangent, the value and the out-tangent. A rotation is x, y, z, w; it is
  /// never zero, and is normalised when played.
  std::vector<float> values;
  /// How far the source's own curve may be from this one, where it had to be resampled; the bounds cover both. It is a
  /// distance for a translation, radians for a rotation, and per number for a scale or for morph weights.
  double error = 0;
};

struct Clip {
  std::string name;
  std::vector<Channel> channels;  ///< At most one per node and property.
  uint32_t source_index = kNone;  ///< Set by `keep_clips`; kNone while the clip still has its source position.
  std::string alias;              ///< A second name to find it by: its animation file's, or release 1.0's. Often empty.
};

/// Every number is finite. Nodes, meshes, primitives, skins and clips keep the source's numbering.
struct Scene {
  std::vector<Node> nodes;
  std::vector<Mesh> meshes;
  std::vector<Material> materials;
  std::vector<Skin> skins;
  std::vector<Clip> clips;
  glm::dvec3 up{0, 1, 0};  ///< Which way the source says is up: a unit vector along one axis of scene space.
  // These, and emission, textures and further vertex sets, are only for the glTF that is emitted from other formats.
  // The glTF reader leaves them empty.
  std::vector<Image> images;
  std::string credit;                 ///< The source's copyright line and author.
  std::vector<std::string> left_out;  ///< What the source has and a Scene has not, in a word or two: "cameras".
};

/// How many numbers make one value of the channel.
size_t value_width(const Channel& channel);

inline bool is_spline(const Channel& channel) { return channel.interpolation == Interpolation::kCubicSpline; }

/// Where a key's own value is among the channel's values and tangents, each of which is `value_width` numbers.
inline size_t value_index(const Channel& channel, size_t key) { return is_spline(channel) ? 3 * key + 1 : key; }

/// The property as glTF names it.
const char* property_name(Property property);

/// How many indices make one point, line or triangle.
inline uint32_t corner_count(Topology topology) { return static_cast<uint32_t>(topology) + 1; }

inline size_t morph_target_count(const Mesh& mesh) {
  return mesh.primitives.empty() ? 0 : mesh.primitives[0].morph_targets.size();
}

/// Whether any node draws anything.
bool has_geometry(const Scene& scene);

/// The skin that moves this primitive on this node, or kNone if it follows the node.
inline uint32_t skin_of(const Node& node, const Primitive& primitive) {
  return primitive.influences == 0 ? kNone : node.skin;
}

/// Every node, each after its parent. Nodes on or below a cycle are left out.
std::vector<uint32_t> parents_first(const Scene& scene);

/// Per node, how many nodes lead from a root down to it, itself included. Zero on or below a cycle.
std::vector<uint32_t> node_depths(const Scene& scene);

inline bool is_double_sided(const Scene& scene, const Primitive& primitive) {
  return primitive.material != kNone && scene.materials[primitive.material].double_sided;
}

/// The times at which any channel has a key, increasing. A clip without channels has the one time 0.
std::vector<float> key_times(const Clip& clip);

/// The vertices that the indices refer to, increasing.
std::vector<uint32_t> used_vertices(const Primitive& primitive);

}  // namespace cooker
