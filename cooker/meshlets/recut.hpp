// Pools the triangles of two drafts and cuts them in two again, within the limits on vertices and triangles.
#pragma once

#include <random>

#include "meshlets/growth.hpp"

namespace cooker {

struct Trials {
  uint32_t count = 2;  ///< Even.
  uint32_t seed = 0;   ///< With the drafts, it decides the result; nothing that the Recutter did before does.
  float leniency = 0;  ///< The most that a new cut may lose, in triangles' worth.
};

/// For one thread.
class Recutter {
 public:
  Recutter(const District& district, const MeshletOptions& options);

  /// Gives a draft its outline.
  void measure(Draft& draft);

  /// Tries some cuts, and keeps each that beats those before it. `second` may be empty, and then any cut will do.
  /// Returns the gain.
  float improve(Draft& first, Draft& second, const Trials& trials);

 private:
  // What each of the pool's triangles needs of the outline that is proposed for one side.
  struct Side {
    std::vector<float> radii, cones;
  };

  struct Trial {
    std::array<Side, 2> sides;
    Growth growth;
  };

  // From 0 to 1. Unlike the standard distributions, it is the same with every library.
  float fraction() { return 0x1p-24F * static_cast<float>(engine_() >> 7); }
  float worth(const Outline& outline, size_t triangles, size_t vertices) const;
  float worth(const Draft& first, const Draft& second) const;
  Outline random_outline();
  void add_costs(const Outline& outline, const Side& side, float usual_radius, float sign);
  void propose(const Draft& first, const Draft& second, Trial& trial);
  void grow_trials();
  size_t best_cut(const Trial& trial);

  const District& district_;
  const MeshletOptions options_;
  std::minstd_rand engine_;
  Pool pool_;
  std::array<Trial, 2> trials_;
  std::array<Draft, 2> drafts_;
  std::vector<float> costs_;   // Per triangle of the pool.
  std::vector<float> worths_;  // The first side's, per cut.
};

}  // namespace cooker
