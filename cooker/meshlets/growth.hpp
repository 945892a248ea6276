// Orders a pool's triangles as one side of a cut would take them: the cheapest first, until it is full.
#pragma once

#include "meshlets/options.hpp"
#include "meshlets/pool.hpp"

namespace cooker {

class Growth {
 public:
  /// `costs` has what each triangle costs the first side more than the second, in vertices.
  void start(const Pool& pool, std::span<const float> costs);

  /// The first side takes one more triangle. Returns false once it is full, and `order` is then complete.
  bool advance(const Pool& pool, const MeshletOptions& options);

  /// How many the first side has taken.
  size_t taken() const { return taken_; }

  /// The triangles as the first side took them, and then the rest.
  std::span<const uint16_t> order() const { return order_; }

  /// The vertices that each side has if the first gets this many triangles, from 1 to `taken()`.
  const std::array<uint32_t, 2>& vertex_counts(size_t cut) const { return vertex_counts_[cut]; }

 private:
  void finish();

  std::vector<int32_t> keys_;  // A triangle's cost, above its number.
  int32_t least_key_ = 0;
  std::vector<int32_t> corner_costs_;  // Per vertex, at the start.
  std::vector<uint16_t> left_;         // Per vertex, how many of its corners the first side has not taken.
  size_t taken_ = 0;
  bool is_full_ = false;
  std::vector<uint16_t> order_;
  std::vector<std::array<uint32_t, 2>> vertex_counts_;
};

}  // namespace cooker
