// Plays every clip densely and holds the vertices against what the runtime returns. A test, not a proof.
#pragma once

#include <string>
#include <vector>

#include <boundsmith/asset.hpp>

#include "scene/scene.hpp"

namespace cooker {

/// Of a bound against the truth, over all meshlets or instances and all clips.
struct Tightness {
  size_t count = 0;
  double mean = 0, percentile_99 = 0, worst = 0;
};

struct Verification {
  uint64_t poses = 0;
  uint64_t escapes = 0;
  std::vector<std::string> first_escapes;
  Tightness radius;        ///< Over the largest that occurs, or over the reference radius if that is larger.
  Tightness cone_degrees;  ///< Minus the widest that occurs, where that is under 80 degrees.
  Tightness clip_box;      ///< Its diagonal over the true one.
};

/// `samples` is the least number of poses per key interval; short clips get more. The scene's clips must be the
/// asset's, in order. Throws AssetError if the two are no pair.
Verification verify(const Scene& scene, const boundsmith::Asset& asset, uint32_t samples = 4);

std::string to_text(const Verification& verification);

}  // namespace cooker
