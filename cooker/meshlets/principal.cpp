#include "meshlets/principal.hpp"

#include <algorithm>

#include "meshlets/ancestors.hpp"

namespace cooker {

PrincipalJoints::PrincipalJoints(const SceneMotion& motion, const Primitive& primitive, uint32_t skin)
    : motion_(motion), primitive_(primitive), skin_(skin == kNone ? nullptr : &motion.scene.skins[skin]) {
  if (skin_ == nullptr) return;
  for (const uint32_t vertex : used_vertices(primitive)) {
    const uint32_t* joints = &primitive.joints[size_t{vertex} * primitive.influences];
    last_used_ = std::max(last_used_, *std::max_element(joints, joints + primitive.influences));
  }
}

uint32_t PrincipalJoints::choose(std::span<const uint32_t> vertices) const {
  if (skin_ == nullptr) return 0;
  struct Total {
    uint32_t joint;
    double weight;
  };
  std::vector<Total> totals;
  for (const uint32_t vertex : vertices) {
    for (size_t slot = size_t{vertex} * primitive_.influences, i = 0; i < primitive_.influences; ++i, ++slot) {
      if (primitive_.weights[slot] == 0) continue;
      auto total = std::find_if(totals.begin(), totals.end(),
                                [&](const Total& t) { return t.joint == primitive_.joints[slot]; });
      if (total == totals.end()) total = totals.insert(total, {primitive_.joints[slot], 0});
      total->weight += primitive_.weights[slot];
    }
  }
  std::stable_sort(totals.begin(), totals.end(), [](const Total& a, const Total& b) { return a.weight > b.weight; });
  if (totals.size() == 1) return totals[0].joint;

  const uint32_t heaviest = skin_->joints[totals[0].joint];
  uint32_t top = heaviest;
  for (const Total& total : totals)
    top = common_ancestor(motion_.scene, motion_.depths, top, skin_->joints[total.joint]);
  const auto is_safe = [&](uint32_t joint) {
    return motion_.collapse_depths[skin_->joints[joint]] <= (top == kNone ? 0 : motion_.depths[top]) &&
           glm::determinant(skin_->inverse_binds[joint]) != 0;
  };
  for (const Total& total : totals) {
    if (is_safe(total.joint)) return total.joint;
  }
  for (uint32_t node = heaviest; node != kNone; node = motion_.scene.nodes[node].parent) {
    const auto joint =
        static_cast<uint32_t>(std::find(skin_->joints.begin(), skin_->joints.end(), node) - skin_->joints.begin());
    if (joint <= last_used_ && is_safe(joint)) return joint;
  }
  return totals[0].joint;
}

}  // namespace cooker
