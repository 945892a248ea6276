// A character of the size that a game's hero has, for benchmarks.
#include <algorithm>
#include <cassert>
#include <cmath>
#include <string>

#include <glm/gtc/constants.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include "generator/samples.hpp"
#include "generator/surface.hpp"

namespace cooker::samples {
namespace {

constexpr uint32_t kHeroInfluences = 8;
constexpr uint32_t kHeroMorphs = 50;
constexpr double kHeroKeysPerSecond = 30;
constexpr double kFullTurn = glm::two_pi<double>();

// A number from 0 to 1 that looks random, and is the same everywhere.
double scatter(uint32_t a, uint32_t b, uint32_t c) {
  uint32_t bits = a * 0x9E3779B1U + b * 0x85EBCA77U + c * 0xC2B2AE3DU + 1;
  for (int round = 0; round < 3; ++round) bits = (bits ^ (bits >> 15)) * 0x2C1B3C6DU;
  return (bits >> 8) * 0x1p-24;
}

// The face moves in one clip of three, and the fingers in one of two. In the others they hold a pose.
enum class BodyPart : uint8_t { kRoot, kFinger, kFace, kOther };

struct Bone {
  glm::dvec3 from, to;  // It turns about the first.
  glm::dvec3 swing;     // The most that it turns about X, Y and Z, in degrees.
  BodyPart part;
};

using Bones = std::vector<uint32_t>;

Bones joined(Bones a, const Bones& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

double distance_to(const Bone& bone, const glm::dvec3& point) {
  const glm::dvec3 along = bone.to - bone.from;
  const double share = std::clamp(glm::dot(point - bone.from, along) / glm::dot(along, along), 0.0, 1.0);
  return glm::distance(point, bone.from + share * along);
}

// A point on the head, for a direction from its middle.
glm::dvec3 on_head(const glm::dvec3& direction) {
  return glm::dvec3(0, 1.68, 0.01) + glm::dvec3(0.085, 0.115, 0.1) * direction;
}

// The i-th of `count` directions, spread evenly over the face.
glm::dvec3 face_direction(uint32_t i, uint32_t count) {
  const double from_middle = 0.8 * std::sqrt((i + 0.5) / count);
  const double around = 2.4 * i;  // The golden angle.
  return {from_middle * std::cos(around), from_middle * std::sin(around), std::sqrt(1 - from_middle * from_middle)};
}

// Both take u around the body, and v downward.
glm::dvec3 hair_point(double u, double v) {
  const double around = kFullTurn * (0.47 + 0.56 * u);
  const double radius = 0.06 + 0.09 * std::sqrt(v) + 0.003 * std::sin(24 * kFullTurn * u);
  return {radius * std::cos(around), 1.79 - 0.42 * v, radius * std::sin(around)};
}

glm::dvec3 coat_point(double u, double v) {
  const double radius = 0.17 + 0.2 * v + 0.015 * v * std::sin(16 * kFullTurn * u);
  return {radius * std::cos(kFullTurn * u), 1.02 - 0.7 * v, radius * std::sin(kFullTurn * u)};
}

class Hero {
 public:
  explicit Hero(uint32_t clips) {
    scene_.skins.push_back({.name = "Hero"});
    for (const char* name : {"Body", "Head", "Hair", "Coat"})
      scene_.meshes.push_back({.name = name, .primitives = {{.influences = kHeroInfluences}}});
    const uint32_t root = add_bone(kNone, {{0, 0, 0}, {0, 0.1, 0}, {0, 40, 0}, BodyPart::kRoot});
    const Bones spine = add_chain(root, {0, 0.92, 0}, {0, 1.49, 0}, 6, {7, 8, 5});
    const Bones neck = add_chain(spine.back(), {0, 1.49, 0}, {0, 1.61, 0}, 2, {10, 15, 6});
    const uint32_t head = add_bone(neck.back(), {{0, 1.61, 0}, {0, 1.78, 0}, {12, 20, 8}, BodyPart::kOther});
    Bones torso = joined(spine, neck);
    for (const double side : {-1.0, 1.0}) {
      torso.push_back(add_arm(spine.back(), side));
      add_leg(spine.front(), side);
    }
    add_tube({{0, 0.85, 0, 0.02},
              {0, 0.96, 0, 0.15},
              {0, 1.14, 0, 0.13},
              {0, 1.36, 0, 0.16},
              {0, 1.5, 0, 0.06},
              {0, 1.62, 0, 0.05}},
             80, 100, torso, 0.12);
    add_head(head);
    add_cloth(kHairMesh, head, hair_point, 6, 90, 50);
    add_cloth(kCoatMesh, spine.front(), coat_point, 8, 128, 60);
    for (uint32_t mesh = 0; mesh < scene_.meshes.size(); ++mesh) {
      primitive(mesh).normals = normals_of(primitive(mesh).positions, primitive(mesh).indices);
      scene_.nodes.push_back({.name = scene_.meshes[mesh].name, .mesh = mesh, .skin = 0});
      scene_.nodes.back().morph_weights.resize(primitive(mesh).morph_targets.size());
    }
    for (uint32_t clip = 0; clip < clips; ++clip) add_clip(clip);
  }

  Scene take() { return std::move(scene_); }

 private:
  static constexpr uint32_t kBodyMesh = 0, kHeadMesh = 1, kHairMesh = 2, kCoatMesh = 3;

  Primitive& primitive(uint32_t mesh) { return scene_.meshes[mesh].primitives[0]; }

  // A bone's index is also that of its node, and its place in the palette.
  uint32_t add_bone(uint32_t parent, const Bone& bone) {
    const auto index = static_cast<uint32_t>(bones_.size());
    const glm::dvec3 parent_place = parent == kNone ? glm::dvec3(0) : bones_[parent].from;
    scene_.nodes.push_back(
        {.name = "joint" + std::to_string(index), .parent = parent, .rest = {.translation = bone.from - parent_place}});
    scene_.skins[0].joints.push_back(index);
    scene_.skins[0].inverse_binds.push_back(glm::translate(glm::dmat4(1), -bone.from));
    bones_.push_back(bone);
    return index;
  }

  Bones add_chain(uint32_t parent, const glm::dvec3& from, const glm::dvec3& to, uint32_t count,
                  const glm::dvec3& swing, BodyPart part = BodyPart::kOther) {
    Bones chain(count);
    for (uint32_t i = 0; i < count; ++i) {
      chain[i] = add_bone(i == 0 ? parent : chain[i - 1],
                          {glm::mix(from, to, 1.0 * i / count), glm::mix(from, to, (i + 1.0) / count), swing, part});
    }
    return chain;
  }

  // A long bone, and then two leaves that share out its twist.
  Bones add_limb(uint32_t parent, const glm::dvec3& from, const glm::dvec3& to, const glm::dvec3& swing) {
    const uint32_t limb = add_bone(parent, {from, to, swing, BodyPart::kOther});
    const glm::dvec3 middle = (from + to) / 2.0;
    const glm::dvec3 twist = 20.0 * glm::abs(glm::normalize(to - from));
    return {limb, add_bone(limb, {from, middle, twist, BodyPart::kOther}),
            add_bone(limb, {middle, to, twist, BodyPart::kOther})};
  }

  // A bone has weight while it is less than `reach` farther than the nearest one.
  Weights weights_at(const glm::dvec3& point, const Bones& bones, double reach) const {
    Weights weights;
    weights.reserve(bones.size());
    double nearest = HUGE_VAL;
    for (const uint32_t bone : bones) {
      weights.emplace_back(bone, distance_to(bones_[bone], point));
      nearest = std::min(nearest, weights.back().second);
    }
    for (auto& [bone, weight] : weights) {
      const double closeness = std::max(1 - (weight - nearest) / reach, 0.0);
      weight = closeness * closeness * closeness;
    }
    return weights;
  }

  void add_tube(const std::vector<glm::dvec4>& points, uint32_t columns, uint32_t rows, const Bones& bones,
                double reach) {
    add_surface(primitive(kBodyMesh), columns, rows, true, [&](double u, double v) {
      const glm::dvec3 point = tube_point(points, glm::normalize(glm::dvec3(0.5, 0, -1)), u, v);
      return SurfacePoint{point, weights_at(point, bones, reach)};
    });
  }

  // Returns the collarbone.
  uint32_t add_arm(uint32_t chest, double side) {
    const auto at = [&](double x, double z = 0) { return glm::dvec3(side * x, 1.43, z); };
    const uint32_t collar = add_bone(chest, {at(0.03), at(0.18), {4, 10, 10}, BodyPart::kOther});
    const Bones upper = add_limb(collar, at(0.18), at(0.46), {25, 45, 55});
    const Bones lower = add_limb(upper[0], at(0.46), at(0.72), {0, 55, 0});
    const uint32_t hand = add_bone(lower[0], {at(0.72), at(0.79), {25, 15, 30}, BodyPart::kOther});
    add_tube(
        {{at(0.1), 0.07}, {at(0.28), 0.055}, {at(0.46), 0.042}, {at(0.62), 0.038}, {at(0.72), 0.028}, {at(0.8), 0.04}},
        44, 100, joined(joined(upper, lower), {chest, collar, hand}), 0.07);
    for (int finger = 0; finger < 5; ++finger) {
      const double z = 0.018 * (finger - 2);
      const Bones chain = add_chain(hand, at(0.78, z), at(0.9, z), 4, {0, 3, 28}, BodyPart::kFinger);
      add_tube({{at(0.77, z), 0.009}, {at(0.83, z), 0.008}, {at(0.88, z), 0.007}, {at(0.9, z), 0}}, 12, 24,
               joined(chain, {hand}), 0.015);
    }
    return collar;
  }

  void add_leg(uint32_t pelvis, double side) {
    const auto at = [&](double y, double z = 0) { return glm::dvec3(side * 0.09, y, z); };
    const Bones thigh = add_limb(pelvis, at(0.92), at(0.5), {50, 12, 15});
    const Bones calf = add_limb(thigh[0], at(0.5), at(0.08), {55, 0, 0});
    const Bones foot = add_chain(calf[0], at(0.08), at(0.02, 0.2), 2, {22, 6, 4});
    add_tube({{at(0.98), 0.08},
              {at(0.74), 0.08},
              {at(0.5), 0.055},
              {at(0.3), 0.055},
              {at(0.1), 0.038},
              {at(0.04, 0.1), 0.035},
              {at(0.03, 0.21), 0.01}},
             48, 100, joined(joined(thigh, calf), joined(foot, {pelvis})), 0.09);
  }

  void add_head(uint32_t head) {
    constexpr uint32_t kFaceJoints = 50;
    Bones face(kFaceJoints);
    for (uint32_t i = 0; i < kFaceJoints; ++i) {
      const glm::dvec3 direction = face_direction(i, kFaceJoints);
      face[i] = add_bone(head, {on_head(0.8 * direction), on_head(direction), {4, 4, 4}, BodyPart::kFace});
    }
    Primitive& mesh = primitive(kHeadMesh);
    add_surface(mesh, 100, 86, true, [&](double u, double v) {
      const glm::dvec3 direction = sphere_point(u, v);
      const double of_face = glm::smoothstep(0.3, 0.7, direction.z);
      Weights weights = weights_at(on_head(direction), face, 0.025);
      for (auto& [bone, weight] : weights) weight *= of_face;
      weights.emplace_back(head, 1 - 0.8 * of_face);
      return SurfacePoint{on_head(direction), weights};
    });
    // Each target pushes a patch of the face, five centimetres across, by up to five millimetres.
    mesh.morph_targets.resize(kHeroMorphs);
    for (uint32_t target = 0; target < kHeroMorphs; ++target) {
      const glm::dvec3 middle = on_head(face_direction(target, kHeroMorphs));
      const glm::dvec3 push(scatter(target, 0, 0), scatter(target, 1, 0), scatter(target, 2, 0));
      for (const glm::vec3& position : mesh.positions) {
        const double share = 1 - glm::smoothstep(0.0, 0.025, glm::distance(glm::dvec3(position), middle));
        mesh.morph_targets[target].positions.emplace_back(0.006 * share * (push - 0.5));
      }
    }
  }

  // A sheet that hangs from twelve chains.
  void add_cloth(uint32_t mesh, uint32_t parent, glm::dvec3 (*point)(double, double), uint32_t chain_length,
                 uint32_t columns, uint32_t rows) {
    constexpr int kChains = 12;
    Bones bones = {parent};
    for (int chain = 0; chain < kChains; ++chain) {
      const double u = (chain + 0.5) / kChains;
      bones = joined(bones, add_chain(parent, point(u, 0), point(u, 1), chain_length, {4, 1, 4}));
    }
    add_surface(primitive(mesh), columns, rows, mesh == kCoatMesh, [&](double u, double v) {
      return SurfacePoint{point(u, v), weights_at(point(u, v), bones, mesh == kCoatMesh ? 0.14 : 0.05)};
    });
  }

  // Every joint has a key in every frame, as exporters bake them. A clip lasts one to three seconds.
  void add_clip(uint32_t index) {
    const auto intervals = static_cast<uint32_t>(kHeroKeysPerSecond * (1 + 2 * scatter(index, 0, 1)));
    std::vector<float> times(intervals + 1);
    for (uint32_t key = 0; key <= intervals; ++key) times[key] = static_cast<float>(key / kHeroKeysPerSecond);
    const double vigour = 0.2 + 0.8 * scatter(index, 0, 2);
    const double hertz = 0.5 + scatter(index, 0, 3);
    // From -1 to 1: a beat and its overtone. Phases drift slowly with `place`, so that neighbours move alike.
    const auto wave = [&](double time, double place, uint32_t axis) {
      const double phase = hertz * time + scatter(index, axis, 4) + 0.02 * place;
      return 0.75 * std::sin(kFullTurn * phase) + 0.25 * std::sin(kFullTurn * (2 * phase + scatter(index, axis, 5)));
    };
    const bool speaks = index % 3 == 0;
    Clip& clip = scene_.clips.emplace_back(Clip{"Clip" + std::to_string(index)});
    clip.channels.push_back(sampled(0, Property::kTranslation, times, [&](double time) {
      return glm::dvec4(0, 0.05 * vigour * wave(time, 0, 3), index % 4 == 1 ? 3 * vigour * time : 0, 0);
    }));
    for (uint32_t joint = 0; joint < bones_.size(); ++joint) {
      const Bone& bone = bones_[joint];
      const bool holds =
          (bone.part == BodyPart::kFace && !speaks) || (bone.part == BodyPart::kFinger && index % 2 == 0);
      const double place = 40 * (bone.from.y + bone.from.x) + 15 * bone.from.z;
      clip.channels.push_back(sampled(joint, Property::kRotation, times, [&](double time) {
        const double played = holds ? 0 : time;
        const glm::dvec3 waves(wave(played, place, 0), wave(played, place, 1), wave(played, place, 2));
        const glm::dvec3 degrees = vigour * bone.swing * waves;
        return turn(degrees.x, degrees.y, degrees.z);
      }));
    }
    if (!speaks) return;
    Channel weights{.node = static_cast<uint32_t>(bones_.size()) + kHeadMesh, .property = Property::kMorphWeights};
    weights.times = times;
    for (const float time : times) {
      for (uint32_t target = 0; target < kHeroMorphs; ++target)
        weights.values.push_back(static_cast<float>(std::max(wave(time, 0, 4 + target), 0.0)));
    }
    clip.channels.push_back(std::move(weights));
  }

  Scene scene_;
  std::vector<Bone> bones_;
};

}  // namespace

Scene hero(uint32_t clips) {
  Scene scene = Hero(clips).take();
  assert(scene.skins[0].joints.size() == 300);
  return scene;
}

}  // namespace cooker::samples
