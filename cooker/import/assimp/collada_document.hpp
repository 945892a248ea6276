// What the parts of `prepare_collada` share.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <pugixml.hpp>

#include "import/assimp/collada.hpp"

namespace cooker::assimp {

/// The numbers of a <source>, packed as its accessor says.
struct ColladaNumbers {
  std::vector<float> values;
  size_t width = 1;

  size_t count() const { return values.size() / width; }
};

/// The parsed file, with its elements found by id. Elements are moved aside rather than removed, so the index holds.
class ColladaDocument {
 public:
  explicit ColladaDocument(std::string_view text);

  pugi::xml_node root() const { return xml_.child("COLLADA"); }
  /// The element of this name that a URL such as "#mesh", or a bare id, refers to; or a null node.
  pugi::xml_node find(std::string_view name, std::string_view url) const;
  /// The <source> of the child <input> that has this semantic, or a null node.
  pugi::xml_node input(pugi::xml_node parent, const char* semantic) const;
  /// Every `name` in every `library`.
  std::vector<pugi::xml_node> all(const char* library, const char* name) const;
  /// Takes the element out of what Assimp will see.
  void set_aside(pugi::xml_node element) { aside_.append_move(element); }
  /// Ends the use of this object.
  std::string print();

 private:
  pugi::xml_document xml_;
  pugi::xml_node aside_;
  // Ids must be unique, but exporters give a node and its geometry the same one.
  std::unordered_multimap<std::string, pugi::xml_node> by_id_;
};

/// Empty for a null node. Throws AssetError.
ColladaNumbers numbers_of(pugi::xml_node source);
/// The words of a <source>'s <Name_array> or <IDREF_array>.
std::vector<std::string_view> names_of(pugi::xml_node source);

/// What a channel's target must name in order to animate morph weights.
struct WeightTarget {
  ColladaMorph* morph;
  size_t first;  ///< The target that it means if it gives no index.
};
using WeightTargets = std::map<std::string, WeightTarget, std::less<>>;

/// Reads the morph controllers into `morphs`, and has what used them use their geometry.
WeightTargets extract_morphs(ColladaDocument& document, const Limits& limits,
                             std::map<std::string, ColladaMorph>& morphs, Warnings& warnings);

/// By its <channel> elements, what release 1.0.0 called each clip.
std::map<std::set<pugi::xml_node>, std::string> first_release_clip_names(const ColladaDocument& document);

/// Leaves one <animation> per clip, and moves the curves of morph weights into their morphs. Returns the names of the
/// clips.
std::vector<ClipNames> regroup_animations(ColladaDocument& document, const WeightTargets& weights, Warnings& warnings);

}  // namespace cooker::assimp
