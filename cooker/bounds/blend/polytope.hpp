// Convex polytopes with 26 fixed face normals: those of a cube's faces, edges and corners.
#pragma once

#include <span>
#include <vector>

#include <glm/mat3x3.hpp>

namespace cooker {

/// Its faces, each a convex polygon. Rounding leaves them outside the points that were enclosed, never inside.
using Polytope = std::vector<std::vector<glm::dvec3>>;

/// Around at least two different points. `axes` are orthonormal columns. The cube is the points' box along them, so
/// a set that is long or flat along the axes gets a polytope that is as thin.
Polytope polytope_around(std::span<const glm::dvec3> points, const glm::dmat3& axes);

/// Around the ball of that radius at the origin.
Polytope polytope_around_ball(double radius);

/// Axes along which the points are long, wide and thin. Any axes are safe; these make the polytope tight.
glm::dmat3 fitted_axes(std::span<const glm::dvec3> points);

}  // namespace cooker
