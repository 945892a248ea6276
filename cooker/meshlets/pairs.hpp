// Chooses the pairs of drafts to cut again, and orders them so that threads can share the work.
#pragma once

#include <random>
#include <span>
#include <vector>

#include "meshlets/district.hpp"
#include "meshlets/options.hpp"

namespace cooker {

struct Pair {
  uint32_t first, second;  ///< Drafts.
  uint32_t seed;           ///< Of its trials.
};

/// Pairs that have no draft in common, so that their order changes nothing.
using Wave = std::vector<Pair>;

/// About `count` pairs of neighbours, each as often as a new cut of it is likely to gain.
std::vector<Wave> choose_pairs(const District& district, std::span<const Draft> drafts, size_t count,
                               const MeshletOptions& options, std::mt19937& engine);

}  // namespace cooker
