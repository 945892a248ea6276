#include "import/fbx/player.hpp"

#include <cmath>
#include <optional>

namespace cooker::fbx {
namespace {

Fit3 blend_numbers(const Layer& layer, const Fit& weight, Fit3 below, const Fit3& value) {
  for (size_t i = 0; i < 3; ++i)
    below[i] = below[i] + weight * (layer.mode == Layer::Mode::kAdd ? value[i] : value[i] - below[i]);
  return below;
}

Fit3 blend_scales(const Layer& layer, const Fit& weight, Fit3 below, const Fit3& value) {
  for (size_t i = 0; i < 3; ++i) {
    const Fit kept = layer.mode == Layer::Mode::kAdd ? below[i] : signed_power(below[i], 1 - weight);
    below[i] = kept * signed_power(value[i], weight);
  }
  return below;
}

}  // namespace

const std::vector<LayerCurves>& Player::track(const Object& object, Slot slot) const {
  static const std::vector<LayerCurves> kNoLayers;
  const auto found = take_.tracks.find({object.index, slot});
  return found == take_.tracks.end() ? kNoLayers : found->second;
}

Fit Player::play(const Curve& curve) {
  played.push_back(&curve);
  const Fit value = curve_over(curve, span_);
  if (!value.is_constant()) {
    steady = steady && change == 0 && value.is_linear();
    change = std::abs(value.last() - value.first());
  }
  return value;
}

Fit3 Player::play(const LayerCurves& layer) {
  return {play(layer.curves[0]), play(layer.curves[1]), play(layer.curves[2])};
}

// Clamped to [0, 1].
Fit Player::weight(const Layer& layer) {
  steady = false;
  return 1 - positive_part(1 - positive_part(play(layer.percent) * 0.01));
}

Fit3 Player::vector(const Object& object, Slot slot, const glm::dvec3& rest) {
  Fit3 value = {rest.x, rest.y, rest.z};
  for (const LayerCurves& curves : track(object, slot)) {
    const Layer& layer = take_.layers[curves.layer];
    const Fit3 own = play(curves);
    if (layer.mode == Layer::Mode::kReplace) {
      value = own;
    } else if (slot == Slot::kScaling && layer.multiplies_scales) {
      value = blend_scales(layer, weight(layer), value, own);
    } else {
      value = blend_numbers(layer, weight(layer), value, own);
    }
  }
  return value;
}

Rotation Player::rotation(const Object& object, Slot slot, const glm::dvec3& rest, EulerOrder order) {
  // The result so far is `composed` if there is one, and else `angles`.
  Fit3 angles = {rest.x, rest.y, rest.z};
  std::optional<Rotation> composed;
  for (const LayerCurves& curves : track(object, slot)) {
    const Layer& layer = take_.layers[curves.layer];
    const Fit3 own = play(curves);
    if (layer.mode == Layer::Mode::kReplace) {
      angles = own;
      composed.reset();
    } else if (slot == Slot::kRotation && layer.composes_rotations) {
      const Rotation below = composed ? *composed : from_euler(angles, order), turn = from_euler(own, order);
      composed = layer.mode == Layer::Mode::kAdd ? below * slerp_between({}, turn, weight(layer))
                                                 : slerp_between(below, turn, weight(layer));
    } else {
      angles = blend_numbers(layer, weight(layer), composed ? to_euler(*composed, order) : angles, own);
      composed.reset();
    }
  }
  return composed ? *composed : from_euler(angles, order);
}

}  // namespace cooker::fbx
