// A take (an AnimationStack): its span of time, its layers, and the curves that each layer has for each property.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "import/fbx/curve.hpp"

namespace cooker::fbx {

/// The properties that move a vertex.
enum class Slot : uint8_t {
  kTranslation,
  kRotation,
  kScaling,
  kPreRotation,
  kPostRotation,
  kRotationOffset,
  kRotationPivot,
  kScalingOffset,
  kScalingPivot,
  kGeometricTranslation,
  kGeometricRotation,
  kGeometricScaling,
  kDeformPercent,  ///< Of a blend shape's channel. The others are a model's.
};
inline constexpr size_t kSlotCount = 13;

/// The value that the object itself gives the property. A single number is in x.
glm::dvec3 rest_value(const Object& object, Slot slot);

struct Layer {
  enum class Mode : uint8_t { kReplace, kAdd, kBlend };
  Mode mode = Mode::kReplace;
  bool composes_rotations = false;  ///< As rotations, and not angle by angle.
  bool multiplies_scales = false;
  Curve percent;  ///< Its weight.
};

struct LayerCurves {
  size_t layer = 0;
  std::array<Curve, 3> curves;
};

struct Take {
  std::string name;
  Window window;
  std::vector<Layer> layers;
  /// By the object's index. The lowest layer comes first.
  std::map<std::pair<size_t, Slot>, std::vector<LayerCurves>> tracks;
};

/// Every take, in the file's order.
std::vector<Take> read_takes(const Document& document, Budget& budget);

}  // namespace cooker::fbx
