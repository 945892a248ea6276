// Plays clips, blends and random poses, and holds the vertices against what the runtime returns. A test, not a proof.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <boundsmith/asset.hpp>

#include "bounds/options.hpp"
#include "scene/progress.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Of a bound against the truth, over all meshlets or instances and all clips.
struct Tightness {
  size_t count = 0;
  double mean = 0, percentile_99 = 0, worst = 0;
};

struct Verification {
  uint64_t poses = 0;
  uint64_t poses_left_out = 0;  ///< Of the clips' moments, to keep the default effort short.
  uint64_t escapes = 0;
  std::vector<std::string> first_escapes;
  Tightness radius;        ///< Over the largest that occurs, or over the reference radius if that is larger.
  Tightness cone_degrees;  ///< Minus the widest that occurs, where that is under 80 degrees.
  Tightness clip_box;      ///< Its diagonal over the true one.
  Tightness blend_box;     ///< Its diagonal over the one that a search for extreme blends reached.
};

struct VerifyOptions {
  /// The least number of poses per key interval; short clips get more. Blends and random poses grow with it.
  /// Unset: 4, and then only as many of those poses as fit `work`.
  std::optional<uint32_t> samples;
  /// In vertices skinned by one joint or moved by one morph target. The default takes under a minute on one thread.
  double work = 1.5e10;
  /// The clips to play, by index. Unset: all.
  std::optional<std::vector<uint32_t>> clips;
  ProgressListener listener;
  /// What the asset was cooked with. Its root motion, loops, turned joints, margins and padding are played too.
  CookOptions cooked_with;
};

/// The scene's clips must be the asset's, in order. Throws AssetError if the two are no pair.
Verification verify(const Scene& scene, const boundsmith::Asset& asset, const VerifyOptions& options = {});

inline Verification verify(const Scene& scene, const boundsmith::Asset& asset, uint32_t samples) {
  return verify(scene, asset, VerifyOptions{.samples = samples});
}

std::string to_text(const Verification& verification);

}  // namespace cooker
