#include "import/palette.hpp"

#include <cmath>

#include <fmt/format.h>

#include "scene/limits.hpp"

namespace cooker {

uint32_t Palette::joint(uint32_t node, glm::dmat4 inverse_bind) {
  for (int i = 0; i < 16; ++i) {
    double& x = inverse_bind[i / 4][i % 4];
    if (std::abs(x) <= kLargestNumber) x = static_cast<float>(x);  // Validation reports the others.
  }
  const auto [first, last] = by_node_.equal_range(node);
  for (auto known = first; known != last; ++known) {
    if (skin.inverse_binds[known->second] == inverse_bind) return known->second;
  }
  const auto index = static_cast<uint32_t>(skin.joints.size());
  const bool repeated = first != last;
  by_node_.emplace(node, index);
  if (repeated) {  // A glTF skin lists a node once, so a second bind pose gets a child that stays with it.
    scene_.nodes.push_back({.name = fmt::format("{} (bind {})", scene_.nodes[node].name, index), .parent = node});
    node = static_cast<uint32_t>(scene_.nodes.size() - 1);
  }
  skin.joints.push_back(node);
  skin.inverse_binds.push_back(inverse_bind);
  return index;
}

}  // namespace cooker
