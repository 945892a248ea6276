// Chooses a meshlet's frame. Any choice is sound.
#pragma once

#include "bounds/any_pose/splits.hpp"

namespace cooker {

/// The weight m_e for each link that usually leaves the least pull, in units of `radius`, and the least twist.
std::vector<float> choose_frame(const LinkTree& tree, const Splits& vertices, const Splits& tangents, double radius);

/// The root mean square of |sum_e D_e y_e| over the sampled blends, were the links independent.
double usual_movement(const LinkTree& tree, Levers levers);

}  // namespace cooker
