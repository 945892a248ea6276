#include "import/fbx/geometry.hpp"

#include <algorithm>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace cooker::fbx {
namespace {

std::vector<glm::vec3> read_points(const Record& record, const std::string& place, Budget& budget) {
  const std::vector<float> numbers = read_array<float>(record, place, budget);
  if (numbers.size() % 3 != 0) fail("{}: {} coordinates do not make whole vertices", place, numbers.size());
  check_limit(place, numbers.size() / 3, budget.limits.vertices, "vertices");
  std::vector<glm::vec3> points(numbers.size() / 3);
  for (size_t i = 0; i < points.size(); ++i) points[i] = {numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]};
  return points;
}

// The last corner of a polygon or of a line is stored as its complement.
void read_faces(const Record& record, bool lines, const std::string& place, Geometry& geometry, Budget& budget) {
  const std::vector<int64_t> indices = read_array<int64_t>(record, place, budget);
  check_limit(place, indices.size(), UINT32_MAX / 4, "corners");
  budget.spend(place, 8 * indices.size());
  const auto point = [&](size_t i) {
    const auto index = static_cast<uint64_t>(indices[i] < 0 ? ~indices[i] : indices[i]);
    if (index >= geometry.points.size())
      fail("{}, corner {}: vertex {} is out of range ({} vertices)", place, i, index, geometry.points.size());
    return static_cast<uint32_t>(index);
  };
  geometry.face_starts = {0};
  for (size_t i = 0; i < indices.size(); ++i) {
    const bool closes = indices[i] < 0 || i + 1 == indices.size();
    if (lines && closes) continue;
    geometry.corners.push_back(point(i));
    if (lines) geometry.corners.push_back(point(i + 1));
    if (lines || closes) geometry.face_starts.push_back(static_cast<uint32_t>(geometry.corners.size()));
  }
}

// Attributes move no vertex, so one that does not fit its mesh is mended, as the tools do, and not refused.
Attribute read_attribute(const Record& layer, std::string_view name, std::string_view index_name, size_t width,
                         const Geometry& geometry, const std::string& place, Budget& budget) {
  Attribute attribute{.name = layer["Name"].text(), .numbers = read_array<float>(layer[name], place, budget)};
  const size_t count = attribute.numbers.size() / width;
  const std::string_view mapping = layer["MappingInformationType"].text();
  const bool direct = layer["ReferenceInformationType"].text() == "Direct";
  const std::vector<int64_t> indices =
      direct ? std::vector<int64_t>() : read_array<int64_t>(layer[index_name], place, budget);
  const bool by_point = mapping == "ByVertice" || mapping == "ByVertex" || mapping == "ByControlPoint";
  const bool by_face = mapping == "ByPolygon" && (indices.empty() ? count : indices.size()) != geometry.corners.size();
  const bool by_corner = !by_face && (mapping == "ByPolygonVertex" || mapping == "ByPolygon");
  if (count == 0 || !(by_point || by_face || by_corner || mapping == "AllSame")) return {};

  budget.spend(place, geometry.corners.size());
  attribute.element.resize(geometry.corners.size());
  for (size_t face = 0; face + 1 < geometry.face_starts.size(); ++face) {
    for (size_t corner = geometry.face_starts[face]; corner < geometry.face_starts[face + 1]; ++corner) {
      uint64_t element = by_corner ? corner : by_point ? geometry.corners[corner] : by_face ? face : 0;
      if (!indices.empty()) element = element < indices.size() ? static_cast<uint64_t>(indices[element]) : 0;
      attribute.element[corner] = element < count ? static_cast<uint32_t>(element) : 0;
    }
  }
  return attribute;
}

std::vector<uint32_t> read_face_materials(const Record& layer, size_t face_count, const std::string& place,
                                          Budget& budget) {
  const std::vector<int64_t> given = read_array<int64_t>(layer["Materials"], place, budget);
  const bool all_same = layer["MappingInformationType"].text() == "AllSame";
  std::vector<uint32_t> materials(face_count);
  for (size_t face = 0; face < face_count && !given.empty(); ++face)
    materials[face] = static_cast<uint32_t>(given[all_same ? 0 : std::min(face, given.size() - 1)]);
  return materials;
}

}  // namespace

Geometry read_geometry(const Object& source, Budget& budget) {
  const std::string place = source.place();
  const Record& record = source.record;
  const bool lines = source.subtype == "Line";
  Geometry geometry{.points = read_points(record[lines ? "Points" : "Vertices"], place, budget)};
  read_faces(record[lines ? "PointsIndex" : "PolygonVertexIndex"], lines, place, geometry, budget);
  geometry.face_materials =
      read_face_materials(record["LayerElementMaterial"], geometry.face_starts.size() - 1, place, budget);
  geometry.normals =
      read_attribute(record["LayerElementNormal"], "Normals", "NormalsIndex", 3, geometry, place, budget);
  for (const Record& layer : record.children) {
    const bool uv = layer.name == "LayerElementUV";
    if (!uv && layer.name != "LayerElementColor") continue;
    Attribute attribute = uv ? read_attribute(layer, "UV", "UVIndex", 2, geometry, place, budget)
                             : read_attribute(layer, "Colors", "ColorIndex", 4, geometry, place, budget);
    if (!attribute.element.empty()) (uv ? geometry.texcoords : geometry.colors).push_back(std::move(attribute));
  }
  return geometry;
}

double diagonal_of(std::span<const glm::vec3> points) {
  if (points.empty()) return 0;
  glm::vec3 low = points[0], high = low;
  for (const glm::vec3& point : points) {
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  return glm::distance(glm::dvec3(low), glm::dvec3(high));
}

}  // namespace cooker::fbx
