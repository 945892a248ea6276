#pragma once

#include "meshlets/facing.hpp"

namespace cooker {

/// Trades a few more meshlets, and larger spheres, for cones that can cull. `stock` must have its principal joints.
/// The result has neither joints nor axes.
std::vector<Meshlet> regroup_by_facing(const Primitive& primitive, const Facings& facings,
                                       const std::vector<Meshlet>& stock, const MeshletOptions& options);

}  // namespace cooker
