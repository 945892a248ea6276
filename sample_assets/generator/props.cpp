#include <cmath>

#include <glm/gtc/constants.hpp>

#include "generator/samples.hpp"
#include "generator/surface.hpp"
#include "scene/diagnostics.hpp"

namespace cooker::samples {
namespace {

// Each argument is one morph target's weight: all zeros give the base mesh.
Primitive fish(double inflation, double spines, double wag) {
  Primitive primitive{.material = 0};
  add_surface(primitive, 48, 40, true, [&](double u, double v) {
    const double bumps =
        std::max(std::cos(12 * glm::two_pi<double>() * u) * std::cos(5 * glm::two_pi<double>() * v), 0.0);
    const double belly = std::sin(glm::pi<double>() * v), tail = std::max(0.3 - v, 0.0) / 0.3;
    const glm::dvec3 radii = glm::mix(glm::dvec3(0.16, 0.2, 0.36), glm::dvec3(0.38), inflation);
    glm::dvec3 point = sphere_point(u, v) * (radii + 0.14 * spines * bumps * bumps * belly * (1 - tail));
    point += tail * tail * glm::dvec3(0.3 * wag - 0.8 * point.x, 0.2 * std::sin(glm::two_pi<double>() * u), -0.3);
    return SurfacePoint{point, {}};
  });
  primitive.normals = normals_of(primitive.positions, primitive.indices);
  return primitive;
}

void add_quad(Primitive& primitive, const glm::dvec3& corner, const glm::dvec3& across, const glm::dvec3& up) {
  add_surface(primitive, 1, 1, false, [&](double u, double v) {
    return SurfacePoint{corner + u * across + v * up, {}};
  });
}

void add_beam(Primitive& frame, const glm::dvec3& from, const glm::dvec3& along) {
  const glm::dvec3 side =
      0.04 * glm::normalize(glm::cross(along, along.z == 0 ? glm::dvec3(0, 0, 1) : glm::dvec3(1, 0, 0)));
  const glm::dvec3 other = glm::cross(glm::normalize(along), side);
  for (const double sign : {1.0, -1.0}) {
    add_quad(frame, from + sign * (side - other), 2 * sign * other, along);
    add_quad(frame, from + sign * (side + other), -2 * sign * side, along);
  }
}

void add_object(Scene& scene, const std::string& name, Primitive primitive) {
  primitive.normals = normals_of(primitive.positions, primitive.indices);
  scene.nodes.push_back({.name = name, .mesh = static_cast<uint32_t>(scene.meshes.size())});
  scene.meshes.push_back({name, {std::move(primitive)}});
}

}  // namespace

Scene pufferfish() {
  Scene scene{.materials = {{.name = "Scales", .base_color = {0.9F, 0.65F, 0.15F, 1}, .roughness = 0.5F}}};
  Primitive base = fish(0, 0, 0);
  for (const Primitive& shape : {fish(1, 0, 0), fish(0, 1, 0), fish(0, 0, 1)}) {
    MorphTarget& target = base.morph_targets.emplace_back();
    for (size_t v = 0; v < base.positions.size(); ++v) {
      target.positions.push_back(shape.positions[v] - base.positions[v]);
      target.normals.push_back(shape.normals[v] - base.normals[v]);
    }
  }
  add_object(scene, "Pufferfish", std::move(base));
  scene.nodes[0].morph_weights = {0, 0, 0};
  scene.clips = {
      {"Swim", {{0, Property::kMorphWeights, Interpolation::kLinear, {0, 0.5F, 1}, {0, 0, -1, 0, 0, 1, 0, 0, -1}}}},
      {"Puff",
       {{0,
         Property::kMorphWeights,
         Interpolation::kLinear,
         {0, 0.3F, 0.5F, 2},
         {0, 0, 0, 1.25F, 0.8F, 0, 1, 1, 0, 0, 0, 0}},
        sampled(0, Property::kRotation, {0, 1, 2}, [](double t) { return turn(0, 100 * t, 0); })}}};
  return scene;
}

Scene greenhouse() {
  Scene scene{.materials = {{.name = "Frame", .base_color = {0.9F, 0.9F, 0.88F, 1}},
                            {.name = "Glass",
                             .base_color = {0.45F, 0.8F, 0.9F, 0.3F},
                             .roughness = 0.1F,
                             .alpha_mode = AlphaMode::kBlend,
                             .double_sided = true}}};
  Primitive frame{.material = 0};
  const auto add_pane = [&](const glm::dvec3& corner, const glm::dvec3& across, const glm::dvec3& up) {
    Primitive pane{.material = 1};
    add_quad(pane, corner, across, up);
    add_object(scene, fmt::format("Pane {}", scene.nodes.size() + 1), std::move(pane));
    for (const glm::dvec3& start : {corner, corner + up}) add_beam(frame, start, across);
    for (const glm::dvec3& start : {corner, corner + across}) add_beam(frame, start, up);
  };
  for (const double z : {0, -6, 3, -3}) {
    for (const double x : {-1, 1}) {
      add_pane({2 * x, 0, z}, {0, 0, 3}, {0, 2.5, 0});
      add_pane({2 * x, 2.5, z}, {0, 0, 3}, {-2 * x, 1.2, 0});
    }
  }
  for (const double z : {0, 6, -3, 3, -6}) add_pane({-2, 0, z}, {4, 0, 0}, {0, 2.5, 0});
  add_object(scene, "Frame", std::move(frame));
  return scene;
}

}  // namespace cooker::samples
