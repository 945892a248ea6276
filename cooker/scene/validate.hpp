#pragma once

#include "scene/diagnostics.hpp"
#include "scene/limits.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Makes a freshly read scene keep the rules in scene.hpp, or throws AssetError. What engines put right themselves is
/// put right here too: weights and rest rotations are normalised, and a matrix that a clip moves is taken apart.
/// References to nodes, meshes, skins and materials must already be in range, and arrays of the right lengths.
void validate(Scene& scene, const Limits& limits, Warnings& warnings);

/// The part of `validate` to repeat after adding clips that are valid in themselves.
void take_apart_animated_matrices(Scene& scene);

}  // namespace cooker
