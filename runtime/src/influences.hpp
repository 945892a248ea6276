#pragma once

#include "arithmetic.hpp"

namespace boundsmith::detail {

/// The any-pose part of meshlets' radii. Neighbours share their pairs of joints, so a few pairs are remembered.
class Influences {
 public:
  Influences(const Mesh& mesh, const Palette& palette) : mesh_(mesh), palette_(palette) {}

  /// How far, in world space, the other joints can pull a vertex from where the principal joint would put it.
  float reach(uint32_t meshlet);

 private:
  struct Pair {
    uint32_t principal = kNotFound, other = kNotFound;
    Affine difference;
    float stretch = 0, slack_per_unit = 0, slack = 0;
  };
  static constexpr uint32_t kPairs = 8;

  const Mesh& mesh_;
  const Palette& palette_;
  Pair pairs_[kPairs];
};

}  // namespace boundsmith::detail
