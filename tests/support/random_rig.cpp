#include "support/random_rig.hpp"

#include <cstdlib>
#include <functional>
#include <utility>

#include "scene/validate.hpp"
#include "support/rig.hpp"

namespace cooker {
namespace {

constexpr uint32_t kGrid = 7;

class RigMaker {
 public:
  explicit RigMaker(uint32_t seed) : random_(seed) {}

  Scene make() {
    add_joints();
    add_sheet();
    for (uint32_t target = random_.below(3); target > 0; --target) add_morph();
    for (uint32_t clip = 0; clip < 2; ++clip) add_clip();
    Warnings warnings;
    validate(rig_.scene, {}, warnings);
    return rig_.scene;
  }

 private:
  void add_joints() {
    rig_.joint(kNone, {.translation = origin_});
    for (uint32_t j = 1; j < joints_; ++j) {
      const glm::dvec3 scale = random_.one_in(4) ? glm::dvec3(1) + random_.vector(0.4) : glm::dvec3(1);
      rig_.joint(random_.below(j), {random_.vector(0.4 * unit_), random_.rotation(), scale});
    }
    std::vector<Node>& nodes = rig_.scene.nodes;
    for (uint32_t j = 1; j < joints_; ++j) {
      if (!random_.one_in(4)) continue;
      const uint32_t parent = std::exchange(nodes[Rig::node_of(j)].parent, static_cast<uint32_t>(nodes.size()));
      nodes.push_back({.name = "between", .parent = parent});
    }
  }

  // Weights vary smoothly, so that many meshlets keep a cone.
  void add_sheet() {
    const uint32_t influences = 1 + random_.below(std::min(joints_, Rig::kInfluences));
    std::vector<glm::dvec3> slopes(influences);
    for (glm::dvec3& slope : slopes) slope = random_.vector(1);
    for (uint32_t row = 0; row < kGrid; ++row) {
      for (uint32_t column = 0; column < kGrid; ++column) {
        const glm::dvec3 at = glm::dvec3(column, row, 0) / (kGrid - 1.0) - 0.5 + random_.vector(0.03);
        Rig::Weights weights;
        for (uint32_t k = 0; k < influences; ++k)
          weights.emplace_back(joints_ - 1 - k,
                               static_cast<float>(std::max(glm::dot(slopes[k], at) + 0.4, k == 0 ? 0.1 : 0)));
        const uint32_t v = rig_.vertex(origin_ + at * unit_, weights);
        if (row == 0 || column == 0) continue;
        rig_.triangle(v - kGrid - 1, v - kGrid, v);
        rig_.triangle(v - kGrid - 1, v, v - 1);
      }
    }
  }

  void add_morph() {
    const glm::dvec3 shift = random_.vector(0.2);
    std::vector<glm::vec3> offsets(rig_.primitive().positions.size());
    for (glm::vec3& offset : offsets) offset = (shift + random_.vector(0.02)) * unit_;
    rig_.morph(offsets, static_cast<float>(random_.between(-0.5, 1.5)));
  }

  // `next` gives each key's value, and `slope` the size of a spline's tangents.
  void add_channel(uint32_t node, Property property, double slope, const std::function<std::vector<double>()>& next) {
    const auto interpolation = static_cast<Interpolation>(random_.below(3));
    std::vector<float> times, values;
    double time = random_.between(0, 0.5);
    for (uint32_t key = random_.below(4) + 1; key > 0; --key, time += random_.between(0.05, 0.8)) {
      times.push_back(static_cast<float>(time));
      const std::vector<double> value = next();
      for (int part = 0; part < 3; ++part) {
        if (part != 1 && interpolation != Interpolation::kCubicSpline) continue;
        for (const double number : value)
          values.push_back(static_cast<float>(part == 1 ? number : random_.between(-slope, slope)));
      }
    }
    rig_.animate(node, property, times, values, interpolation);
  }

  void add_clip() {
    rig_.clip("Clip" + std::to_string(rig_.scene.clips.size()));
    const double swing = random_.one_in(2) ? 179.5 : 25;
    const auto numbers = [](const glm::dvec3& v) { return std::vector<double>{v.x, v.y, v.z}; };
    for (uint32_t node = 1; node < rig_.scene.nodes.size(); ++node) {
      const Transform rest = rig_.scene.nodes[node].rest;
      glm::dquat q = rest.rotation;
      if (!random_.one_in(4)) {
        add_channel(node, Property::kRotation, swing / 90, [&] {
          q = q * random_.rotation(swing) * (swing > 90 && random_.one_in(3) ? -1.0 : 1.0);
          return std::vector<double>{q.x, q.y, q.z, q.w};
        });
      }
      if (random_.one_in(3))
        add_channel(node, Property::kTranslation, unit_,
                    [&] { return numbers(rest.translation + random_.vector(0.3 * unit_)); });
      if (random_.one_in(5)) add_channel(node, Property::kScale, 0.5, [&] { return numbers(scale()); });
    }
    const size_t targets = rig_.primitive().morph_targets.size();
    if (targets == 0) return;
    add_channel(0, Property::kMorphWeights, 3, [&] {
      std::vector<double> weights(targets);
      for (double& weight : weights) weight = random_.between(-1, 2);
      return weights;
    });
  }

  glm::dvec3 scale() {
    glm::dvec3 scale = glm::dvec3(1) + random_.vector(0.5);
    if (collapses_ && random_.one_in(3)) scale[static_cast<int>(random_.below(3))] *= -1;
    return collapses_ && random_.one_in(4) ? glm::dvec3(0) : scale;
  }

  Random random_;
  Rig rig_;
  const uint32_t joints_ = 2 + random_.below(9);
  const bool collapses_ = random_.one_in(4);
  const double unit_ = random_.one_in(4) ? 0.002 : 1;
  const glm::dvec3 origin_ = unit_ == 1 && random_.one_in(3) ? 300.0 * random_.direction() : glm::dvec3(0);
};

}  // namespace

glm::dquat Random::rotation(double most_degrees) {
  const glm::dvec3 axis = direction();
  return glm::angleAxis(glm::radians(one_in(8) ? most_degrees : between(0, most_degrees)), axis);
}

Scene random_rig(uint32_t seed) { return RigMaker(seed).make(); }

uint32_t seed_count(uint32_t quick) {
  const char* effort = std::getenv("BOUNDSMITH_EFFORT");
  return quick * (effort == nullptr ? 1 : static_cast<uint32_t>(std::stoul(effort)));
}

}  // namespace cooker
