// The proofs assume an engine that normalises weights and rotations, and turns the shorter way. These say where a
// file's numbers make that matter: once per file, and only if a bound could be off by more than the default tolerance.
#pragma once

#include <string>
#include <vector>

#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// The default `tolerance`: how far a bound may be from the truth, as a fraction of its size.
inline constexpr double kNoticeable = 0.01;

/// A vertex whose weights did not sum to 1 before they were normalised.
struct WeightSum {
  uint32_t mesh, primitive, vertex;
  double sum;
};

/// The scene must be valid.
void warn_of_weight_sums(const Scene& scene, const std::vector<WeightSum>& sums, Warnings& warnings);

/// The scene must be valid. `rest_lengths` has each node's rest rotation's length before it was normalised.
void warn_of_rotations(const Scene& scene, const std::vector<double>& rest_lengths, Warnings& warnings);

/// Per node, whether its transform can move a vertex. In a file of clips alone, every node's can.
std::vector<bool> nodes_that_move_geometry(const Scene& scene);

/// How messages name a channel: `clip "Run", rotation of node "Knee"`.
std::string channel_place(const Scene& scene, size_t clip, const Channel& channel);

}  // namespace cooker
