#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scene/scene.hpp"

namespace cooker {

/// For each node of `source`, the model's node of that name, or kNone. The closest spelling wins: the same name, then
/// one that differs in punctuation, then in a namespace such as "mixamorig:". Among nodes of one name, a joint is
/// paired with a joint and a mesh with a mesh, and other ties are settled by the nodes' parents. Throws AssetError if
/// that leaves a choice for a node that a clip of `source` animates.
std::vector<uint32_t> match_nodes(const Scene& model, const Scene& source);

/// For each of their morph targets, ours of that name, or kNone. The closest spelling wins, as for nodes, and targets
/// of one name are paired in order. Empty if the two lists have no name in common.
std::vector<uint32_t> match_morph_names(std::span<const std::string> ours, std::span<const std::string> theirs);

/// The name without a prefix that ends in ':' or '|'.
inline std::string_view without_namespace(std::string_view name) { return name.substr(name.find_last_of(":|") + 1); }

}  // namespace cooker
