// Pools the triangles of two meshlets and cuts them in two again, within the limits on vertices and triangles.
#pragma once

#include <random>

#include "meshlets/options.hpp"
#include "meshlets/worth.hpp"

namespace cooker {

/// Neighbouring meshlets that are improved together, with vertices and triangles numbered among themselves.
struct District {
  std::vector<uint32_t> vertices;                ///< The primitive's own.
  std::vector<std::array<uint32_t, 3>> corners;  ///< Per triangle.
  Traits traits;
  float scale = 1;  ///< As `worth_of` takes it.
};

/// A meshlet in the making.
struct Draft {
  std::vector<uint32_t> triangles;  ///< The district's.
  uint32_t vertex_count = 0;
  Outline outline;
};

class Recutter {
 public:
  Recutter(const District& district, const MeshletOptions& options);

  /// Gives a draft that has only its triangles the rest.
  void measure(Draft& draft);

  /// Tries some cuts, and keeps the best unless it loses more than `leniency` triangles' worth. `second` may be empty,
  /// and then any cut will do. Returns the gain.
  float improve(Draft& first, Draft& second, int trials, float leniency);

  /// A random index, the same with every standard library.
  size_t below(size_t count) { return engine_() % count; }

 private:
  // What a trial proposes for one side. Each list has an entry per triangle of the pool.
  struct Side {
    std::vector<float> distances, angles, costs;
  };

  float fraction() { return 0x1p-24F * static_cast<float>(engine_() >> 8); }
  float worth(const Outline& outline, size_t triangles, uint32_t vertices) const;
  void pool(const Draft& first, const Draft& second);
  void measure_part(std::span<const uint16_t> triangles, Draft& draft);
  Outline around_random_triangle();
  void price(const Outline& outline, float usual_radius, Side& side);
  void propose(const Draft& first, const Draft& second);
  void grow();
  size_t best_cut();

  const District& district_;
  const MeshletOptions& options_;
  std::mt19937 engine_{1};
  std::vector<uint32_t> numbers_;  // Per vertex of the district, its place in the pool, or kNone.

  // The pool, with its own numbering.
  std::vector<uint32_t> triangles_, vertices_;
  std::vector<std::array<uint16_t, 3>> corners_;
  std::vector<uint16_t> fan_starts_, fans_;  // The triangles around each vertex.
  TraitColumns columns_;

  // One trial.
  std::array<Side, 2> sides_;
  std::vector<int32_t> keys_;                    // A triangle's cost, above its number.
  std::vector<uint16_t> left_;                   // Per vertex, how many of its triangles the first side has not taken.
  std::vector<uint16_t> order_;                  // The triangles as the first side took them, and then the rest.
  std::vector<std::array<uint32_t, 2>> counts_;  // Each side's vertices, after each triangle that was taken.
  std::array<Draft, 2> drafts_;
  std::vector<uint16_t> part_vertices_;
  std::vector<float> scratch_;
};

}  // namespace cooker
