#include "generator/surface.hpp"

#include <algorithm>

#include <glm/gtc/constants.hpp>

namespace cooker::samples {

void add_surface(Primitive& primitive, uint32_t columns, uint32_t rows, bool closed,
                 const std::function<SurfacePoint(double, double)>& point) {
  const auto first = static_cast<uint32_t>(primitive.positions.size());
  const uint32_t width = closed ? columns : columns + 1;
  for (uint32_t row = 0; row <= rows; ++row) {
    for (uint32_t column = 0; column < width; ++column) {
      auto [position, weights] = point(1.0 * column / columns, 1.0 * row / rows);
      primitive.positions.emplace_back(position);
      std::stable_sort(weights.begin(), weights.end(),
                       [](const auto& a, const auto& b) { return a.second > b.second; });
      weights.resize(primitive.influences);
      double sum = 0;
      for (const auto& [joint, weight] : weights) sum += weight;
      for (const auto& [joint, weight] : weights) {
        primitive.joints.push_back(weight > 0 ? joint : 0);
        primitive.weights.push_back(static_cast<float>(weight / sum));
      }
      if (row == rows || column == columns) continue;
      const uint32_t a = first + row * width + column, b = first + row * width + (column + 1) % width;
      primitive.indices.insert(primitive.indices.end(), {a, b, b + width, a, b + width, a + width});
    }
  }
}

std::vector<glm::vec3> normals_of(const std::vector<glm::vec3>& positions, const std::vector<uint32_t>& indices) {
  std::vector<glm::vec3> normals(positions.size(), glm::vec3(0));
  for (size_t i = 0; i < indices.size(); i += 3) {
    const glm::vec3 normal = glm::cross(positions[indices[i + 1]] - positions[indices[i]],
                                        positions[indices[i + 2]] - positions[indices[i]]);
    for (size_t k = 0; k < 3; ++k) normals[indices[i + k]] += normal;
  }
  for (glm::vec3& normal : normals)
    normal = glm::dot(normal, normal) > 1e-30F ? glm::normalize(normal) : glm::vec3(0, 1, 0);
  return normals;
}

glm::dvec4 spline(const std::vector<glm::dvec4>& points, double t) {
  const int last = static_cast<int>(points.size()) - 1;
  const int span = std::clamp(static_cast<int>(t * last), 0, last - 1);
  const auto at = [&](int offset) { return points[static_cast<size_t>(std::clamp(span + offset, 0, last))]; };
  const double u = t * last - span;
  const glm::dvec4 from = (at(1) - at(-1)) / 2.0, to = (at(2) - at(0)) / 2.0;
  return glm::mix(at(0), at(1), u * u * (3 - 2 * u)) + u * (1 - u) * ((1 - u) * from - u * to);
}

glm::dvec3 tube_point(const std::vector<glm::dvec4>& points, const glm::dvec3& side, double u, double v) {
  const glm::dvec4 center = spline(points, v);
  const glm::dvec3 along = glm::normalize(glm::dvec3(spline(points, v + 1e-3) - spline(points, v - 1e-3)));
  const glm::dvec3 up = glm::normalize(glm::cross(along, side)), right = glm::cross(up, along);
  const double angle = glm::two_pi<double>() * u;
  return glm::dvec3(center) + std::max(center.w, 1e-3) * (std::cos(angle) * right + std::sin(angle) * up);
}

glm::dvec3 sphere_point(double u, double v) {
  const double around = glm::two_pi<double>() * u, down = glm::pi<double>() * (0.002 + 0.996 * v);
  return {std::sin(down) * std::cos(around), std::sin(down) * std::sin(around), -std::cos(down)};
}

Channel sampled(uint32_t node, Property property, const std::vector<float>& times,
                const std::function<glm::dvec4(double)>& value) {
  Channel channel{.node = node, .property = property, .times = times};
  for (const float time : times) {
    const glm::vec4 v = value(time);
    for (int k = 0; k < (property == Property::kRotation ? 4 : 3); ++k) channel.values.push_back(v[k]);
  }
  return channel;
}

glm::dvec4 turn(double x, double y, double z) {
  const glm::dquat q(glm::radians(glm::dvec3(x, y, z)));
  return {q.x, q.y, q.z, q.w};
}

}  // namespace cooker::samples
