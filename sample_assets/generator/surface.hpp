// What the samples are made from: grids, tubes, splines and keys.
#pragma once

#include <functional>
#include <vector>

#include "scene/scene.hpp"

namespace cooker::samples {

/// Joints, each with its weight.
using Weights = std::vector<std::pair<uint32_t, double>>;

struct SurfacePoint {
  glm::dvec3 position;
  Weights weights;  ///< The largest are kept, as many as the primitive has influences.
};

/// Adds a grid over u and v from 0 to 1, whose front is where d/du x d/dv points. With `closed`, u = 1 is u = 0.
void add_surface(Primitive& primitive, uint32_t columns, uint32_t rows, bool closed,
                 const std::function<SurfacePoint(double, double)>& point);

/// Smooth normals, weighted by area.
std::vector<glm::vec3> normals_of(const std::vector<glm::vec3>& positions, const std::vector<uint32_t>& indices);

/// A Catmull-Rom spline through points and radii (as w), for t from 0 to 1.
glm::dvec4 spline(const std::vector<glm::dvec4>& points, double t);

/// A point on the tube around a spline, wound to face outward. The spline must never run along `side`.
glm::dvec3 tube_point(const std::vector<glm::dvec4>& points, const glm::dvec3& side, double u, double v);

/// A point on the unit sphere, wound to face outward, with its poles on the Z axis.
glm::dvec3 sphere_point(double u, double v);

/// A LINEAR channel whose keys are `value` at the given times. A vector fills x, y and z.
Channel sampled(uint32_t node, Property property, const std::vector<float>& times,
                const std::function<glm::dvec4(double)>& value);

/// A quaternion as `sampled` wants it, from turns in degrees about X, Y and Z.
glm::dvec4 turn(double x, double y, double z);

}  // namespace cooker::samples
