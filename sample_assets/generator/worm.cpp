#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/gtc/constants.hpp>

#include "generator/samples.hpp"
#include "generator/surface.hpp"

namespace cooker::samples {
namespace {

constexpr int kJoints = 4, kKeys = 9;
constexpr double kBone = 0.25;

template <typename Values>
std::string source(const std::string& id, const Values& values, size_t stride, std::string_view parameters,
                   std::string_view array = "float_array") {
  return fmt::format(R"(<source id="{0}"><{1} id="{0}-array" count="{2}">{3}</{1}>
<technique_common><accessor source="#{0}-array" count="{4}" stride="{5}">{6}</accessor></technique_common></source>
)",
                     id, array, values.size(), fmt::join(values, " "), values.size() / stride, stride, parameters);
}

std::string parameter(std::string_view name, std::string_view type) {
  return fmt::format(R"(<param name="{}" type="{}"/>)", name, type);
}

// A turn about Z and a step along Y, row after row.
void append_matrix(std::vector<float>& values, double radians, double y) {
  const auto c = static_cast<float>(std::cos(radians)), s = static_cast<float>(std::sin(radians));
  values.insert(values.end(), {c, -s, 0, 0, s, c, 0, static_cast<float>(y), 0, 0, 1, 0, 0, 0, 0, 1});
}

std::string geometry(const Primitive& body) {
  std::vector<float> coordinates;
  for (const glm::vec3& p : body.positions) coordinates.insert(coordinates.end(), {p.x, p.y, p.z});
  return fmt::format(
      R"(<library_geometries><geometry id="body" name="Worm"><mesh>
{}<vertices id="vertices"><input semantic="POSITION" source="#positions"/></vertices>
<triangles count="{}"><input semantic="VERTEX" source="#vertices" offset="0"/><p>{}</p></triangles>
</mesh></geometry></library_geometries>
)",
      source("positions", coordinates, 3, parameter("X", "float") + parameter("Y", "float") + parameter("Z", "float")),
      body.indices.size() / 3, fmt::join(body.indices, " "));
}

std::string controller(const Primitive& body) {
  std::vector<std::string> names;
  std::vector<float> binds;
  for (int j = 0; j < kJoints; ++j) {
    names.push_back(fmt::format("segment{}", j));
    append_matrix(binds, 0, -kBone * j);
  }
  std::vector<size_t> pairs;
  for (size_t slot = 0; slot < body.joints.size(); ++slot) pairs.insert(pairs.end(), {body.joints[slot], slot});
  return fmt::format(R"(<library_controllers><controller id="skin"><skin source="#body">
<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>
{}{}{}<joints><input semantic="JOINT" source="#joints"/><input semantic="INV_BIND_MATRIX" source="#binds"/></joints>
<vertex_weights count="{}"><input semantic="JOINT" source="#joints" offset="0"/><input semantic="WEIGHT" source="#weights" offset="1"/>
<vcount>{}</vcount><v>{}</v></vertex_weights>
</skin></controller></library_controllers>
)",
                     source("joints", names, 1, parameter("JOINT", "name"), "Name_array"),
                     source("binds", binds, 16, parameter("TRANSFORM", "float4x4")),
                     source("weights", body.weights, 1, parameter("WEIGHT", "float")), body.positions.size(),
                     fmt::join(std::vector(body.positions.size(), body.influences), " "), fmt::join(pairs, " "));
}

std::string animation() {
  std::string sources, samplers, channels;
  for (int j = 1; j < kJoints; ++j) {
    std::vector<float> times, matrices;
    for (int key = 0; key < kKeys; ++key) {
      times.push_back(static_cast<float>(key) / (kKeys - 1));
      append_matrix(matrices, 0.7 * std::sin(glm::two_pi<double>() * (times.back() - 0.2 * j)), kBone);
    }
    sources += source(fmt::format("times{}", j), times, 1, parameter("TIME", "float")) +
               source(fmt::format("poses{}", j), matrices, 16, parameter("TRANSFORM", "float4x4")) +
               source(fmt::format("curves{}", j), std::vector<std::string>(kKeys, "LINEAR"), 1,
                      parameter("INTERPOLATION", "name"), "Name_array");
    samplers += fmt::format(
        R"(<sampler id="sampler{0}"><input semantic="INPUT" source="#times{0}"/><input semantic="OUTPUT" source="#poses{0}"/>)"
        R"(<input semantic="INTERPOLATION" source="#curves{0}"/></sampler>)"
        "\n",
        j);
    channels += fmt::format(R"(<channel source="#sampler{0}" target="segment{0}/transform"/>)"
                            "\n",
                            j);
  }
  return fmt::format(
      "<library_animations><animation id=\"curves\">\n{}{}{}</animation></library_animations>\n"
      "<library_animation_clips><animation_clip id=\"clip\" name=\"Wriggle\">"
      "<instance_animation url=\"#curves\"/></animation_clip></library_animation_clips>\n",
      sources, samplers, channels);
}

}  // namespace

std::string worm_collada() {
  Primitive body{.influences = 2};
  const std::vector<glm::dvec4> spine = {{0, 0, 0, 0},       {0, 0.1, 0, 0.07}, {0, 0.37, 0, 0.08},
                                         {0, 0.63, 0, 0.08}, {0, 0.9, 0, 0.09}, {0, 1, 0, 0}};
  add_surface(body, 12, 20, true, [&](double u, double v) {
    const glm::dvec3 point = tube_point(spine, {1, 0, 0}, u, v);
    const double along = glm::clamp(point.y / kBone - 0.5, 0.0, kJoints - 1.001);
    return SurfacePoint{
        point,
        {{static_cast<uint32_t>(along), 1 - glm::fract(along)}, {static_cast<uint32_t>(along) + 1, glm::fract(along)}}};
  });
  std::string skeleton;
  for (int j = kJoints - 1; j >= 0; --j) {
    std::vector<float> rest;
    append_matrix(rest, 0, j == 0 ? 0 : kBone);
    skeleton = fmt::format(
        R"(<node id="segment{0}" sid="segment{0}" name="segment{0}" type="JOINT"><matrix sid="transform">{1}</matrix>)"
        "\n{2}</node>",
        j, fmt::join(rest, " "), skeleton);
  }
  return fmt::format(R"(<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit name="meter" meter="1"/><up_axis>Y_UP</up_axis></asset>
{}{}{}<library_visual_scenes><visual_scene id="scene" name="Scene">
{}
<node id="Worm" name="Worm"><instance_controller url="#skin"><skeleton>#segment0</skeleton></instance_controller></node>
</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene>
</COLLADA>
)",
                     geometry(body), controller(body), animation(), skeleton);
}

}  // namespace cooker::samples
