// Plays a take's properties over one span of time, layer upon layer.
#pragma once

#include <vector>

#include "import/fbx/rotation.hpp"
#include "import/fbx/take.hpp"

namespace cooker::fbx {

/// Also notes what it was asked for. Callers ask for the same properties whatever their values, so that one trial
/// tells which curves a result depends on.
class Player {
 public:
  /// No curve that is played may have a key inside the span. An empty take plays the rest pose.
  Player(const Take& take, Span span) : take_(take), span_(span) {}

  Fit3 vector(const Object& object, Slot slot, const glm::dvec3& rest);
  Rotation rotation(const Object& object, Slot slot, const glm::dvec3& rest, EulerOrder order);

  /// Every curve that was played. None, if the take animates nothing that was asked for.
  std::vector<const Curve*> played;

  /// Whether at most one curve changed, linearly and without layers, and by how much. A rotation then turns about one
  /// axis at a steady pace, by that many degrees.
  bool steady = true;
  double change = 0;

 private:
  const std::vector<LayerCurves>& track(const Object& object, Slot slot) const;
  Fit play(const Curve& curve);
  Fit3 play(const LayerCurves& layer);
  Fit weight(const Layer& layer);

  const Take& take_;
  Span span_;
};

}  // namespace cooker::fbx
