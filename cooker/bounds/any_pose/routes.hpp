// A second way to split a vertex, for the sphere alone.
//
// splits.hpp has x - F c = F (t - c) + sum_e D_e y_e for the sphere's centre c. Where a meshlet straddles a joint, that
// counts a vertex's swing in full, although swinging about the centre takes it no farther away. But F is a combination
// sum_j mu_j J_j, and D_e = J_to - J_from, so any vector can move between a lever and its link's two joints:
//
//   x - F c = sum_j J_j a_j + sum_e D_e y'_e.
//
// The a_j are the legs of a route from the centre to the vertex, each carried by one joint. A route by way of the
// pivots needs no levers at all, and is longer than the straight one. This looks for the best in between.
#pragma once

#include "bounds/any_pose/splits.hpp"

namespace cooker {

/// Changes the levers to those of a better route, if it finds one. Returns the route's length: sum_j |a_j|, or else
/// |straight|. `straight` is t - c, `weights` are the m_e, and `scale` is the sphere's radius.
double reroute(const LinkTree& tree, std::span<const float> weights, const glm::dvec3& straight, double scale,
               std::span<glm::dvec4> levers);

}  // namespace cooker
