// Holds a pose against all that the runtime promises for any palette, through its public functions alone.
#pragma once

#include <functional>
#include <string>

#include "verify/dice.hpp"
#include "verify/posed.hpp"

namespace cooker {

/// Hears of one escape, such as "a vertex is outside the live box".
using Complaint = std::function<void(const std::string& what)>;

/// The vertices against `live_box` and `meshlet_sphere`.
void check_any_pose_shapes(const Posed& posed, const Complaint& complain);

/// `cull_meshlets` against triangles that face an eye, and against vertices that are inside a plane. The pose must
/// not have Precision::kExact, since rounding the palette can turn a small triangle over.
void check_any_pose_culling(const Posed& posed, Dice& dice, const Complaint& complain);

}  // namespace cooker
