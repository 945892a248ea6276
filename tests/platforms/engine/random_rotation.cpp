// For the shapes' tests on other platforms. The usual definition is in a file that links the cooker.
#include "support/random_rig.hpp"

glm::dquat cooker::Random::rotation(double most_degrees) {
  const glm::dvec3 axis = direction();
  return glm::angleAxis(glm::radians(between(0, most_degrees)), axis);
}
