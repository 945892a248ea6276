#include "import/fbx/primitives.hpp"

#include <algorithm>
#include <array>

#include <glm/gtc/type_ptr.hpp>

#include "import/weld.hpp"

namespace cooker::fbx {
namespace {

bool same_value(const Attribute& attribute, size_t width, uint32_t a, uint32_t b) {
  if (attribute.element.empty()) return true;
  const float* first = &attribute.numbers[width * attribute.element[a]];
  return std::equal(first, first + width, &attribute.numbers[width * attribute.element[b]]);
}

bool same_attributes(const Geometry& geometry, uint32_t a, uint32_t b) {
  const auto all_same = [&](const std::vector<Attribute>& sets, size_t width) {
    return std::all_of(sets.begin(), sets.end(), [&](const Attribute& set) { return same_value(set, width, a, b); });
  };
  return same_value(geometry.normals, 3, a, b) && all_same(geometry.texcoords, 2) && all_same(geometry.colors, 4);
}

template <typename Vector>
std::vector<Vector> values_at(const Attribute& attribute, std::span<const uint32_t> corners) {
  std::vector<Vector> values(attribute.element.empty() ? 0 : corners.size());
  for (size_t i = 0; i < values.size(); ++i) {
    constexpr size_t kWidth = Vector::length();
    std::copy_n(&attribute.numbers[kWidth * attribute.element[corners[i]]], kWidth, glm::value_ptr(values[i]));
  }
  return values;
}

// FBX's V runs up the image, and glTF's down.
std::vector<glm::vec2> texcoords_at(const Attribute& attribute, std::span<const uint32_t> corners) {
  std::vector<glm::vec2> texcoords = values_at<glm::vec2>(attribute, corners);
  for (glm::vec2& uv : texcoords) uv.y = 1 - uv.y;
  return texcoords;
}

// A primitive keeps its first set of texture coordinates, or of colours, apart from the others.
template <typename Set>
void add_set(Set set, Set& first, std::vector<Set>& others) {
  if (first.empty()) {
    first = std::move(set);
  } else {
    others.push_back(std::move(set));
  }
}

std::vector<glm::vec3> gathered(const std::vector<glm::vec3>& per_point, std::span<const uint32_t> points) {
  std::vector<glm::vec3> values(per_point.empty() ? 0 : points.size());
  for (size_t i = 0; i < values.size(); ++i) values[i] = per_point[points[i]];
  return values;
}

void gather_weights(const Skinning& skinning, std::span<const uint32_t> points, std::string_view place,
                    Primitive& primitive, Budget& budget) {
  size_t slots = 0;
  for (const uint32_t point : points) slots = std::max(slots, skinning.influences[point].size());
  budget.spend(place, 2 * slots * points.size());
  primitive.influences = static_cast<uint32_t>(slots);
  primitive.joints.resize(slots * points.size());
  primitive.weights.resize(slots * points.size());
  for (size_t vertex = 0; vertex < points.size(); ++vertex) {
    size_t slot = vertex * slots;
    for (const Influence& influence : skinning.influences[points[vertex]]) {
      primitive.joints[slot] = influence.joint;
      primitive.weights[slot++] = influence.weight;
    }
  }
}

}  // namespace

PrimitiveMaker::PrimitiveMaker(const Geometry& geometry, std::span<const MorphTarget> targets, const Skinning* skinning,
                               std::string place, Budget& budget)
    : geometry_(geometry),
      targets_(targets),
      skinning_(skinning),
      place_(std::move(place)),
      budget_(budget),
      latest_vertex_(geometry.points.size(), kNone) {}

// Turns corners into vertex numbers, and returns a corner for each vertex. This joins most of what welding would,
// before weights and morph offsets are copied for every corner.
std::vector<uint32_t> PrimitiveMaker::distinct_corners(std::vector<uint32_t>& indices) {
  constexpr int kMostTries = 8;            // The tip of a cone can have any number of normals.
  std::vector<uint32_t> corners, earlier;  // `earlier` chains the vertices of one control point.
  for (uint32_t& index : indices) {
    uint32_t& latest = latest_vertex_[geometry_.corners[index]];
    uint32_t vertex = latest;
    for (int tries = 1; vertex != kNone && !same_attributes(geometry_, corners[vertex], index); ++tries)
      vertex = tries < kMostTries ? earlier[vertex] : kNone;
    if (vertex == kNone) {
      earlier.push_back(latest);
      latest = vertex = static_cast<uint32_t>(corners.size());
      corners.push_back(index);
    }
    index = vertex;
  }
  for (const uint32_t corner : corners) latest_vertex_[geometry_.corners[corner]] = kNone;
  return corners;
}

Primitive PrimitiveMaker::make(Topology topology, std::vector<uint32_t> corners) {
  Primitive primitive{.topology = topology, .indices = std::move(corners)};
  const std::vector<uint32_t> vertices = distinct_corners(primitive.indices);
  check_limit(place_, vertices.size(), budget_.limits.vertices, "vertices");
  const size_t width = 6 + 2 * geometry_.texcoords.size() + 4 * geometry_.colors.size() + 6 * targets_.size();
  budget_.spend(place_, width * (8 + vertices.size()));

  std::vector<uint32_t> points(vertices.size());
  for (size_t i = 0; i < points.size(); ++i) points[i] = geometry_.corners[vertices[i]];
  primitive.positions = gathered(geometry_.points, points);
  primitive.normals = values_at<glm::vec3>(geometry_.normals, vertices);
  for (const Attribute& set : geometry_.texcoords)
    add_set(texcoords_at(set, vertices), primitive.texcoords, primitive.more_texcoords);
  for (const Attribute& set : geometry_.colors)
    add_set(values_at<glm::vec4>(set, vertices), primitive.colors, primitive.more_colors);
  for (const MorphTarget& target : targets_) {
    MorphTarget& copy = primitive.morph_targets.emplace_back(MorphTarget{gathered(target.positions, points)});
    if (!primitive.normals.empty()) copy.normals = gathered(target.normals, points);
  }
  if (skinning_ != nullptr) gather_weights(*skinning_, points, place_, primitive, budget_);
  weld(primitive);
  return primitive;
}

void PrimitiveMaker::append(std::span<const uint32_t> faces, uint32_t material, std::vector<Primitive>& primitives) {
  std::array<std::vector<uint32_t>, 3> corners;  // By topology.
  for (const uint32_t face : faces) {
    const uint32_t start = geometry_.face_starts[face], count = geometry_.face_starts[face + 1] - start;
    if (count >= 3) {
      triangulate(geometry_, face, corners[2], budget_);
    } else {
      for (uint32_t i = 0; i < count; ++i) corners[count - 1].push_back(start + i);
    }
  }
  for (const Topology topology : {Topology::kTriangles, Topology::kLines, Topology::kPoints}) {
    std::vector<uint32_t>& own = corners[corner_count(topology) - 1];
    if (!own.empty()) primitives.emplace_back(make(topology, std::move(own))).material = material;
  }
}

void transform_primitive(const glm::dmat4& matrix, Primitive& primitive) {
  const glm::dmat3 linear(matrix);
  const double side = glm::determinant(linear) < 0 ? -1 : 1;
  // The inverse transpose up to a positive factor, which a flattening matrix has too.
  const glm::dmat3 for_normals = side * glm::dmat3(glm::cross(linear[1], linear[2]), glm::cross(linear[2], linear[0]),
                                                   glm::cross(linear[0], linear[1]));
  for (size_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
    primitive.positions[vertex] = matrix * glm::dvec4(primitive.positions[vertex], 1);
    for (MorphTarget& target : primitive.morph_targets)
      target.positions[vertex] = linear * glm::dvec3(target.positions[vertex]);
    if (primitive.normals.empty()) continue;
    const glm::dvec3 normal = for_normals * glm::dvec3(primitive.normals[vertex]);
    const double length = glm::length(normal);
    if (!(length > 0)) continue;
    primitive.normals[vertex] = normal / length;
    for (MorphTarget& target : primitive.morph_targets) {
      if (!target.normals.empty()) target.normals[vertex] = for_normals * glm::dvec3(target.normals[vertex]) / length;
    }
  }
  if (side > 0 || primitive.topology != Topology::kTriangles) return;
  for (size_t i = 0; i < primitive.indices.size(); i += 3)
    std::swap(primitive.indices[i + 1], primitive.indices[i + 2]);
}

}  // namespace cooker::fbx
