#include <algorithm>
#include <cmath>

#include <glm/gtc/matrix_transform.hpp>

#include "generator/samples.hpp"
#include "generator/surface.hpp"
#include "scene/diagnostics.hpp"

namespace cooker::samples {
namespace {

using Points = std::vector<glm::dvec4>;
constexpr double kTau = glm::two_pi<double>();
constexpr glm::dvec3 kSideways = {1, 0, 0};

// Points and radii, from the tip of the tail to the nose. The places below are fractions of the way.
const Points kBody = {{0, 1.25, -2.75, 0},    {0, 0.92, -2.35, 0.055}, {0, 0.78, -1.8, 0.11}, {0, 0.86, -1.2, 0.2},
                      {0, 1.02, -0.62, 0.36}, {0, 1.02, 0, 0.45},      {0, 1.1, 0.55, 0.39},  {0, 1.4, 0.95, 0.24},
                      {0, 1.8, 1.12, 0.17},   {0, 2.1, 1.32, 0.18},    {0, 2.17, 1.6, 0.225}, {0, 2.07, 1.88, 0.14},
                      {0, 2.02, 2.1, 0.11},   {0, 2.01, 2.19, 0}};
constexpr double kHips = 4.0 / 13, kChest = 6.0 / 13, kHead = 9.0 / 13;

// Joints in a row, with the place along some curve at which each one's bone starts.
struct Chain {
  std::vector<uint32_t> joints;
  std::vector<double> starts;  // Increasing; one more than there are joints.

  // Each joint's weight is a bump over its bone that overlaps those of its neighbours.
  Weights weights_at(double place) const {
    const auto next = std::upper_bound(starts.begin() + 1, starts.end() - 1, place);
    const auto bone = static_cast<size_t>(next - starts.begin() - 1);
    const double u = std::clamp((place - starts[bone]) / (*next - starts[bone]), 0.0, 1.0);
    const double before = bone == 0 ? 0 : (1 - u) * (1 - u) / 2, after = bone + 1 == joints.size() ? 0 : u * u / 2;
    return {{joints[bone], 1 - before - after},
            {joints[bone == 0 ? 0 : bone - 1], before},
            {joints[std::min(bone + 1, joints.size() - 1)], after}};
  }
  uint32_t joint_at(double place) const { return weights_at(place)[0].first; }
};

struct Limb {
  std::vector<uint32_t> joints;
  double side;   // 1 on the left.
  double phase;  // Of its stride.
};

// How a clip moves the dragon, as functions of its phase from 0 to 1. Angles are in degrees.
struct Gait {
  const char* name;
  double seconds;
  int cycles;
  double stride, tail, wing_lift, wing_beat, bounce, distance;
  bool sparse = false;  // Three keys in all.
};

class Dragon {
 public:
  explicit Dragon(const DragonSize& size) : size_(size), detail_(std::sqrt(size.triangles / 11'500.0)) {
    scene_.materials = {
        {.name = "Hide", .base_color = {0.13F, 0.42F, 0.2F, 1}, .roughness = 0.6F},
        {.name = "Horn", .base_color = {0.85F, 0.72F, 0.4F, 1}, .roughness = 0.4F},
        {.name = "Wing", .base_color = {0.7F, 0.22F, 0.1F, 1}, .roughness = 0.7F, .double_sided = true}};
    scene_.meshes = {
        {"Dragon",
         {{.influences = 4, .material = 0}, {.influences = 4, .material = 1}, {.influences = 4, .material = 2}}}};
    scene_.skins = {{.name = "Dragon"}};
    add_body();
    for (const double side : {1.0, -1.0}) {
      add_leg(side, "hind", kHips, -0.62, side > 0 ? 0 : 0.5);
      add_leg(side, "fore", kChest, 0.5, side > 0 ? 0.5 : 0);
      add_wing(side);
      add_face(side);
    }
    for (Primitive& primitive : scene_.meshes[0].primitives)
      primitive.normals = normals_of(primitive.positions, primitive.indices);
    scene_.nodes.push_back({.name = "Dragon", .mesh = 0, .skin = 0});
    for (const Gait& gait :
         {Gait{"Idle", 1, 1, 0, 25, 25, 6, 0.015, 0}, Gait{"Walk", 1, 1, 22, 45, 35, 8, 0.03, 0},
          Gait{"Run", 2, 3, 42, 30, 20, 25, 0.09, 10}, Gait{"Flap", 1, 1, 12, 130, 15, 55, 0.25, 0, true}}) {
      add_clip(gait);
    }
    add_look();
  }

  Scene scene() && { return std::move(scene_); }

 private:
  uint32_t steps(double count) const { return std::max(3U, static_cast<uint32_t>(std::lround(count * detail_))); }
  // 0 is the hide, 1 the horns, spikes and eyes, and 2 the wings' skin.
  Primitive& part(size_t index) { return scene_.meshes[0].primitives[index]; }

  // Joints come first among the nodes, so a joint's number is its node's.
  uint32_t add_joint(const std::string& name, uint32_t parent, const glm::dvec3& place) {
    const glm::dvec3 rounded = glm::vec3(place);
    scene_.nodes.push_back({.name = name,
                            .parent = parent,
                            .rest = {.translation = rounded - (parent == kNone ? glm::dvec3(0) : places_[parent])}});
    scene_.skins[0].joints.push_back(static_cast<uint32_t>(places_.size()));
    scene_.skins[0].inverse_binds.push_back(glm::translate(glm::dmat4(1), -rounded));
    places_.push_back(rounded);
    return scene_.skins[0].joints.back();
  }

  void add_tube(size_t index, const Points& points, const glm::dvec3& side, double around, double along,
                const std::function<Weights(double)>& weights) {
    add_surface(part(index), steps(around), steps(along), true, [&](double u, double v) {
      return SurfacePoint{tube_point(points, side, u, v), weights(v)};
    });
  }

  void add_body() {
    // Four legs and two wings take three joints each. The tail and the spine share the rest.
    const uint32_t spare = std::max(size_.joints, 26U) - 18, tail_count = spare / 2, front_count = spare - tail_count;
    for (uint32_t i = 0; i < front_count; ++i) {
      const double place = std::lerp(kHips, kHead, 1.0 * i / (front_count - 1));
      const std::string name = i == 0 ? "hips" : i + 1 == front_count ? "head" : fmt::format("spine_{}", i);
      spine_.joints.push_back(add_joint(name, i == 0 ? kNone : spine_.joints.back(), spline(kBody, place)));
      spine_.starts.push_back(place);
      if (place > kChest) neck_.push_back(spine_.joints.back());
    }
    spine_.starts.insert(spine_.starts.end(), kHead + 0.08);
    for (uint32_t i = 0; i < tail_count; ++i) {
      tail_.push_back(
          add_joint(fmt::format("tail_{}", i + 1), i == 0 ? 0 : tail_.back(), spline(kBody, spine_.starts.front())));
      spine_.joints.insert(spine_.joints.begin(), tail_.back());
      spine_.starts.insert(spine_.starts.begin(), kHips * (tail_count - 1 - i) / tail_count);
    }
    add_tube(0, kBody, kSideways, 28, 104, [&](double v) { return spine_.weights_at(v); });
    for (int i = 0; i < 15; ++i) {
      const double place = 0.07 + 0.043 * i;
      const glm::dvec3 center = spline(kBody, place), base = tube_point(kBody, kSideways, 0.25, place),
                       up = glm::normalize(base - center);
      const double height = 0.1 + 0.4 * glm::distance(base, center);
      const Points spike = {{base - 0.04 * up, 0.42 * height},
                            {base + 0.45 * height * up, 0.22 * height},
                            {base + height * (up - glm::dvec3(0, 0, 0.35)), 0}};
      add_tube(1, spike, kSideways, 8, 3, [&](double /*v*/) { return spine_.weights_at(place); });
    }
  }

  Chain add_chain(const std::string& name, double side, uint32_t parent, const Points& points,
                  const std::vector<double>& starts) {
    Chain chain = {{parent}, {-0.2}};
    for (const double start : starts) {
      const std::string full = fmt::format("{}_{}.{}", name, chain.joints.size(), side > 0 ? 'L' : 'R');
      chain.joints.push_back(add_joint(full, chain.joints.back(), spline(points, start)));
      chain.starts.push_back(start);
    }
    chain.starts.push_back(1);
    return chain;
  }

  void add_leg(double side, const std::string& name, double place, double z, double phase) {
    const double x = 0.36 * side, knee = place == kHips ? 0.16 : -0.1;
    const Points leg = {{0.4 * x, 1.15, z, 0.1},    {0.8 * x, 0.92, z + 0.3 * knee, 0.22},
                        {x, 0.55, z + knee, 0.135}, {x, 0.22, z - 0.05, 0.1},
                        {x, 0.085, z + 0.08, 0.1},  {x, 0.07, z + 0.22, 0.075},
                        {x, 0.06, z + 0.29, 0}};
    const Chain chain = add_chain(name + "_leg", side, spine_.joint_at(place + 1e-6), leg, {0.1, 0.34, 0.56});
    add_tube(0, leg, kSideways, 14, 24, [&](double v) { return chain.weights_at(v); });
    legs_.push_back({{chain.joints.begin() + 1, chain.joints.end()}, side, phase});
  }

  void add_wing(double side) {
    const Points arm = {{0.2 * side, 1.33, 0.42, 0.1},
                        {0.85 * side, 1.62, 0.4, 0.06},
                        {1.5 * side, 1.8, 0.62, 0.05},
                        {2.1 * side, 1.74, 0.3, 0.03},
                        {2.65 * side, 1.55, -0.25, 0}};
    const Chain chain = add_chain("wing", side, spine_.joint_at(kChest), arm, {0.03, 0.27, 0.52});
    add_tube(0, arm, {0, 1, 0}, 8, 24, [&](double v) { return chain.weights_at(v); });
    add_surface(part(2), steps(32), steps(9), false, [&](double u, double v) {
      const double chord = (1.05 + 0.9 * u - 1.93 * u * u * u) * (1 - 0.24 * std::abs(std::sin(2 * kTau * u)));
      return SurfacePoint{glm::dvec3(spline(arm, u)) + v * chord * glm::dvec3(0, -0.1 - 0.12 * v * u, -1),
                          chain.weights_at(u)};
    });
    wings_.push_back({{chain.joints.begin() + 1, chain.joints.end()}, side, 0});
  }

  void add_face(double side) {
    const Weights head = {{neck_.back(), 1}};
    const Points horn = {{0.1 * side, 2.28, 1.52, 0.07}, {0.17 * side, 2.48, 1.36, 0.045}, {0.2 * side, 2.58, 1.08, 0}};
    add_tube(1, horn, kSideways, 8, 6, [&](double /*v*/) { return Weights(head); });
    add_surface(part(1), steps(8), steps(6), true, [&](double u, double v) {
      return SurfacePoint{glm::dvec3(0.145 * side, 2.23, 1.74) + 0.05 * sphere_point(u, v), head};
    });
  }

  void add_clip(const Gait& gait) {
    const auto count = static_cast<size_t>(gait.sparse ? 2 : gait.seconds * size_.keys_per_second);
    std::vector<float> times(count + 1);
    for (size_t key = 0; key <= count; ++key)
      times[key] = static_cast<float>(gait.seconds * static_cast<double>(key) / static_cast<double>(count));
    const auto wave = [&](double time, double lag) {
      return std::cos(kTau * (gait.cycles * time / gait.seconds - lag));
    };
    Clip& clip = scene_.clips.emplace_back(Clip{gait.name});
    const auto rotate = [&](uint32_t joint, const std::function<glm::dvec4(double)>& value) {
      clip.channels.push_back(sampled(joint, Property::kRotation, times, value));
    };
    clip.channels.push_back(sampled(0, Property::kTranslation, times, [&](double t) {
      return glm::dvec4(places_[0] + glm::dvec3(0, gait.bounce * (1 - wave(t, 0)), gait.distance * t / gait.seconds),
                        0);
    }));
    for (const std::vector<uint32_t>* chain : {&tail_, &neck_}) {
      const double share = (chain == &tail_ ? 1 : 0.3) * gait.tail / static_cast<double>(chain->size());
      for (size_t i = 0; i < chain->size(); ++i) {
        const double lag = 0.4 * static_cast<double>(i) / static_cast<double>(chain->size());
        rotate((*chain)[i], [&](double t) { return turn(0.3 * share * wave(t, lag + 0.25), share * wave(t, lag), 0); });
      }
    }
    for (const Limb& leg : legs_) {
      rotate(leg.joints[0], [&](double t) { return turn(gait.stride * wave(t, leg.phase), 0, 0); });
      rotate(leg.joints[1], [&](double t) { return turn(0.7 * gait.stride * (1 + wave(t, leg.phase + 0.25)), 0, 0); });
      rotate(leg.joints[2], [&](double t) { return turn(-0.5 * gait.stride * wave(t, leg.phase + 0.1), 0, 0); });
    }
    for (const Limb& wing : wings_) {
      rotate(wing.joints[0],
             [&](double t) { return turn(0, 0, wing.side * (gait.wing_lift + gait.wing_beat * wave(t, 0))); });
      for (const size_t i : {1, 2})
        rotate(wing.joints[i], [&](double t) { return turn(0, 0, wing.side * 0.35 * gait.wing_beat * wave(t, 0.15)); });
    }
  }

  void add_look() {
    Clip& clip = scene_.clips.emplace_back(Clip{"Look"});
    for (const uint32_t joint : neck_) {
      Channel& channel = clip.channels.emplace_back(
          Channel{joint, Property::kRotation, Interpolation::kCubicSpline, {0, 0.6F, 1.4F, 2}});
      for (const double degrees : {0, 80, -80, 0}) {
        const glm::vec4 q = turn(0, degrees / static_cast<double>(neck_.size()), 0);
        channel.values.insert(channel.values.end(), {0, 0, 0, 0, q.x, q.y, q.z, q.w, 0, 0, 0, 0});
      }
    }
  }

  const DragonSize size_;
  const double detail_;  // Scales the steps of each grid, both ways.
  Scene scene_;
  std::vector<glm::dvec3> places_;  // Of the joints.
  Chain spine_;
  std::vector<uint32_t> tail_, neck_;
  std::vector<Limb> legs_, wings_;
};

}  // namespace

Scene dragon(const DragonSize& size) { return Dragon(size).scene(); }

}  // namespace cooker::samples
