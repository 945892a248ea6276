#include "meshlets/growth.hpp"

#include <algorithm>
#include <cassert>

#include "meshlets/kernels.hpp"

namespace cooker {
namespace {

// A key is a cost in 256ths of a vertex, above a triangle's number.
constexpr auto kKeyUnit = static_cast<int32_t>(kPoolSize);
constexpr int32_t kVertexCost = 256 * kKeyUnit;
constexpr float kDearest = 1000;  // Vertices.

// What a triangle earns for taking one of the `left` that keep a vertex on the other side.
int32_t share_of_vertex(uint32_t left) {
  static constexpr auto kShares = [] {
    std::array<int32_t, 64> shares{};
    for (int32_t count = 1; count < 64; ++count) shares[count] = 256 / count * kKeyUnit;
    return shares;
  }();
  return kShares[std::min(left, 63U)];
}

}  // namespace

// A corner costs a vertex while the first side lacks it, and earns a share of one for coming closer to freeing it on
// the second.
void Growth::start(const Pool& pool, std::span<const float> costs) {
  const size_t count = pool.triangle_count();
  assert(count > 0 && costs.size() == count);
  left_.assign(pool.valences().begin(), pool.valences().end());
  keys_.assign(padded_length(count), kTakenKey);
  corner_costs_.resize(left_.size());
  for (size_t v = 0; v < left_.size(); ++v) corner_costs_[v] = kVertexCost - share_of_vertex(left_[v]);
  for (size_t t = 0; t < count; ++t) {
    const auto [a, b, c] = pool.corners(t);
    keys_[t] = corner_costs_[a] + corner_costs_[b] + corner_costs_[c] + static_cast<int32_t>(t);
  }
  int32_t least = kTakenKey;
  for (size_t t = 0; t < count; ++t) {
    keys_[t] += static_cast<int32_t>(256 * std::min(kDearest, std::max(-kDearest, costs[t]))) * kKeyUnit;
    least = std::min(least, keys_[t]);
  }
  least_key_ = least;
  taken_ = 0;
  is_full_ = false;
  order_.resize(count);
  vertex_counts_.resize(count);
  vertex_counts_[0] = {0, static_cast<uint32_t>(pool.vertex_count())};
}

bool Growth::advance(const Pool& pool, const MeshletOptions& options) {
  if (is_full_) return false;
  const auto triangle = static_cast<uint16_t>(least_key_ & (kKeyUnit - 1));
  auto [first_count, second_count] = vertex_counts_[taken_];
  std::array<FanChange, 3> changes;
  for (size_t k = 0; k < changes.size(); ++k) {
    const uint16_t vertex = pool.corners(triangle)[k];
    const uint32_t left = left_[vertex]--;
    const int32_t is_new = left == pool.valences()[vertex] ? 1 : 0;
    first_count += is_new;
    second_count -= left == 1 ? 1 : 0;
    changes[k] = {pool.fan(vertex), share_of_vertex(left) - share_of_vertex(left - 1) - is_new * kVertexCost};
  }
  // The second side keeps a triangle.
  if (first_count > options.max_vertices || taken_ == options.max_triangles || taken_ + 1 == order_.size()) {
    finish();
    return false;
  }
  order_[taken_++] = triangle;
  vertex_counts_[taken_] = {first_count, second_count};
  least_key_ = take_key(least_key_, changes, keys_);
  return true;
}

void Growth::finish() {
  is_full_ = true;
  size_t listed = taken_;
  for (size_t t = 0; listed < order_.size(); ++t) {
    order_[listed] = static_cast<uint16_t>(t);
    listed += keys_[t] < kTakenKey / 2 ? 1 : 0;
  }
}

}  // namespace cooker
