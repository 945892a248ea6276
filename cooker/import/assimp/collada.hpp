// Assimp refuses or misreads much ordinary COLLADA, so it is given a rewritten document. Morphs, which it cannot read,
// are taken out of that and kept here.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "scene/diagnostics.hpp"
#include "scene/limits.hpp"
#include "scene/scene.hpp"

namespace cooker::assimp {

/// A node that is added to the document, and that every clip animates. That keeps Assimp from joining clips that move
/// one node each, and from dropping those that move none. It is no part of the scene.
inline constexpr std::string_view kClipMarker = "boundsmith-clip-marker";

struct ColladaMorph {
  /// Per target, an offset for each of the geometry's positions. Assimp numbers vertices its own way, so each is given
  /// the number of its position as the x of its tangent.
  std::vector<std::vector<glm::vec3>> offsets;
  std::vector<std::string> names;
  std::vector<float> rest_weights;
  /// By clip and target, the one weight's curve.
  std::map<std::pair<size_t, size_t>, Channel> curves;
};

struct ClipNames {
  std::string name;
  std::string alias;  ///< What release 1.0.0 called the same animation, if that differs.
};

struct PreparedCollada {
  std::string text;
  std::vector<ClipNames> clip_names;           ///< Assimp gives these clips, in this order, but garbles their names.
  std::map<std::string, ColladaMorph> morphs;  ///< By the geometry's id, which Assimp makes the mesh's name.
};

/// `text` is plain. Throws AssetError.
PreparedCollada prepare_collada(std::string_view text, const Limits& limits, Warnings& warnings);

}  // namespace cooker::assimp
