#include "meshlets/recut.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "meshlets/kernels.hpp"

namespace cooker {
namespace {

constexpr float kVertexWorth = 0.2F;  // In triangles. A slot that is saved here lets a neighbour improve.

// A key is a cost in 256ths of a vertex, above the number of one of at most 1,024 triangles.
constexpr int32_t kKeyUnit = 1 << 10, kVertexCost = 256 * kKeyUnit;
constexpr float kDearest = 1000;  // Vertices.
constexpr int32_t kTaken = 1 << 30;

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

Recutter::Recutter(const District& district, const MeshletOptions& options)
    : district_(district), options_(options), numbers_(district.vertices.size(), kNone) {}

float Recutter::worth(const Outline& outline, size_t triangles, uint32_t vertices) const {
  return worth_of(outline, triangles, district_.scale) - kVertexWorth * static_cast<float>(vertices);
}

void Recutter::pool(const Draft& first, const Draft& second) {
  triangles_ = first.triangles;
  triangles_.insert(triangles_.end(), second.triangles.begin(), second.triangles.end());
  assert(triangles_.size() <= kKeyUnit);
  corners_.resize(triangles_.size());
  vertices_.resize(3 * triangles_.size());
  fan_starts_.assign(vertices_.size() + 1, 0);
  uint32_t count = 0;
  for (size_t t = 0; t < triangles_.size(); ++t) {
    for (size_t k = 0; k < 3; ++k) {
      // A new vertex gets the next number. There is no branch here, since no predictor could learn it.
      const uint32_t vertex = district_.corners[triangles_[t]][k];
      const uint32_t known = numbers_[vertex];
      const uint32_t number = numbers_[vertex] = std::min(known, count);
      vertices_[number] = vertex;
      count += known == kNone ? 1 : 0;
      corners_[t][k] = static_cast<uint16_t>(number);
      ++fan_starts_[number];
    }
  }
  vertices_.resize(count);
  for (const uint32_t vertex : vertices_) numbers_[vertex] = kNone;
  columns_.gather(district_.traits, vertices_, triangles_);

  // Each entry becomes the end of its fan, and moves back to the start as the fan is filled.
  fan_starts_.resize(count + 1);
  std::partial_sum(fan_starts_.begin(), fan_starts_.end(), fan_starts_.begin());
  fans_.resize(3 * triangles_.size());
  for (size_t t = 0; t < triangles_.size(); ++t) {
    for (const uint16_t vertex : corners_[t]) fans_[--fan_starts_[vertex]] = static_cast<uint16_t>(t);
  }
}

// Makes a draft of some of the pool's triangles.
void Recutter::measure_part(std::span<const uint16_t> triangles, Draft& draft) {
  draft.triangles.resize(triangles.size());
  part_vertices_.assign(vertices_.size(), 0);
  for (size_t i = 0; i < triangles.size(); ++i) {
    draft.triangles[i] = triangles_[triangles[i]];
    for (const uint16_t vertex : corners_[triangles[i]]) part_vertices_[vertex] = 1;
  }
  // The marks become a list, in place.
  uint32_t count = 0;
  for (size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
    const uint16_t marked = part_vertices_[vertex];
    part_vertices_[count] = static_cast<uint16_t>(vertex);
    count += marked;
  }
  draft.vertex_count = count;
  draft.outline = columns_.fit(std::span(part_vertices_).first(count), triangles);
}

void Recutter::measure(Draft& draft) {
  pool(draft, {});
  order_.resize(triangles_.size());
  std::iota(order_.begin(), order_.end(), uint16_t{0});
  measure_part(order_, draft);
}

Outline Recutter::around_random_triangle() {
  const uint32_t triangle = triangles_[below(triangles_.size())];
  const TriangleTraits& traits = district_.traits.triangles[triangle];
  return {
      .center = district_.traits.places[district_.corners[triangle][0]], .axis = traits.normal, .turn = traits.turn};
}

// Only the worst triangle decides a bound, so those within a somewhat tighter outline are nearly free. Every weight is
// random, so that trials differ.
void Recutter::price(const Outline& outline, float usual_radius, Side& side) {
  constexpr float kCostPerAngle = 15, kCostPerRadius = 8;  // In vertices.
  constexpr float kCostWithin = 0.1F;                      // Of the cost beyond.
  constexpr float kWidestCone = 1.6F;
  const bool has_cone = outline.cone > 0 && outline.cone < kWidestCone;
  const bool seeks_cone = fraction() < (has_cone ? 0.9F : 0.4F);
  const float per_angle = seeks_cone ? kCostPerAngle * (0.2F + fraction()) : 0;
  const float free_angle = has_cone ? outline.cone * (1 - 0.6F * fraction()) : 0.55F + 1.1F * fraction();
  const float per_distance = kCostPerRadius * (0.1F + fraction()) / usual_radius;
  const float free_distance = outline.radius * (1 - 0.5F * fraction());

  columns_.angles(outline, side.angles);
  columns_.squared_distances(outline, scratch_);
  side.distances.resize(triangles_.size());
  for (size_t t = 0; t < triangles_.size(); ++t)
    side.distances[t] = std::max({scratch_[corners_[t][0]], scratch_[corners_[t][1]], scratch_[corners_[t][2]]});
  for (float& distance : side.distances) distance = std::sqrt(distance);
  side.costs.resize(triangles_.size());
  for (size_t t = 0; t < triangles_.size(); ++t) {
    const float angle = side.angles[t] - free_angle, distance = side.distances[t] - free_distance;
    side.costs[t] =
        per_angle * std::max(angle, kCostWithin * angle) + per_distance * std::max(distance, kCostWithin * distance);
  }
}

// Picks an outline for each side, mostly the one that it has, and keys each triangle by which it fits better.
void Recutter::propose(const Draft& first, const Draft& second) {
  std::array<Outline, 2> outlines = {first.outline, second.outline};
  if (second.triangles.empty() || fraction() < 0.4F) outlines = {around_random_triangle(), around_random_triangle()};
  if (fraction() < 0.5F) std::swap(outlines[0], outlines[1]);
  const float usual_radius = (first.outline.radius + second.outline.radius) / 2 + 1e-9F;
  price(outlines[0], usual_radius, sides_[0]);
  price(outlines[1], usual_radius, sides_[1]);
  keys_.assign(padded_length(triangles_.size()), kTaken);
  for (size_t t = 0; t < triangles_.size(); ++t) {
    const float cost = std::min(kDearest, std::max(-kDearest, sides_[0].costs[t] - sides_[1].costs[t]));
    keys_[t] = static_cast<int32_t>(256 * cost) * kKeyUnit + static_cast<int32_t>(t);
  }
}

// The first side takes the cheapest triangle until it is full. A corner costs a vertex if the side lacks it, and earns
// a share of one for coming closer to freeing it on the other side.
void Recutter::grow() {
  left_.resize(vertices_.size());
  for (size_t v = 0; v < left_.size(); ++v) left_[v] = static_cast<uint16_t>(fan_starts_[v + 1] - fan_starts_[v]);
  for (size_t t = 0; t < triangles_.size(); ++t) {
    for (const uint16_t vertex : corners_[t]) keys_[t] += kVertexCost - share_of_vertex(left_[vertex]);
  }
  order_.clear();
  counts_.clear();
  std::array<uint32_t, 2> counts = {0, static_cast<uint32_t>(vertices_.size())};
  while (order_.size() < std::min<size_t>(options_.max_triangles, triangles_.size() - 1)) {
    const auto triangle = static_cast<uint16_t>(least_key(keys_) & (kKeyUnit - 1));
    for (const uint16_t vertex : corners_[triangle]) {
      const uint32_t first = fan_starts_[vertex], end = fan_starts_[vertex + 1];
      const uint32_t left = left_[vertex]--;
      const int32_t is_new = left == end - first ? 1 : 0;
      counts[0] += is_new;
      counts[1] -= left == 1 ? 1 : 0;
      const int32_t change = share_of_vertex(left) - share_of_vertex(left - 1) - is_new * kVertexCost;
      for (uint32_t i = first; i < end; ++i) keys_[fans_[i]] += change;
    }
    if (counts[0] > options_.max_vertices) break;
    keys_[triangle] = kTaken;
    order_.push_back(triangle);
    counts_.push_back(counts);
  }
  size_t listed = order_.size();
  order_.resize(triangles_.size() + 1);
  for (size_t t = 0; t < triangles_.size(); ++t) {
    order_[listed] = static_cast<uint16_t>(t);
    listed += keys_[t] < kTaken / 2 ? 1 : 0;
  }
  assert(listed == triangles_.size());
  order_.pop_back();
}

// How many triangles of the order the first side should get, judged by the proposed outlines. Zero if no cut fits.
size_t Recutter::best_cut() {
  const size_t total = triangles_.size(), longest = counts_.size();
  const auto fits = [&](size_t cut) {
    return counts_[cut - 1][1] <= options_.max_vertices && total - cut <= options_.max_triangles;
  };
  if (longest == 0 || !fits(longest)) return 0;
  size_t shortest = longest;
  while (shortest > 1 && fits(shortest - 1)) --shortest;
  if (shortest == longest) return longest;

  const auto widen = [&](Outline& outline, const Side& side, size_t t) {
    constexpr float kUsualStray = 0.2F;
    outline.radius = std::max(outline.radius, side.distances[t]);
    outline.cone = std::max(outline.cone, side.angles[t]);
    outline.clip_cone = outline.cone - kUsualStray;
  };
  Outline first, second;
  scratch_.resize(longest + 1);
  for (size_t cut = 1; cut <= longest; ++cut) {
    widen(first, sides_[0], order_[cut - 1]);
    if (cut >= shortest) scratch_[cut] = worth(first, cut, counts_[cut - 1][0]);
  }
  for (size_t i = longest; i < total; ++i) widen(second, sides_[1], order_[i]);
  size_t best = 0;
  float most = -HUGE_VALF;
  for (size_t cut = longest; cut >= shortest; --cut) {
    const float both = scratch_[cut] + worth(second, total - cut, counts_[cut - 1][1]);
    if (both > most) {
      most = both;
      best = cut;
    }
    widen(second, sides_[1], order_[cut - 1]);
  }
  return best;
}

float Recutter::improve(Draft& first, Draft& second, int trials, float leniency) {
  const auto worth_of_both = [&](const Draft& a, const Draft& b) {
    return worth(a.outline, a.triangles.size(), a.vertex_count) + worth(b.outline, b.triangles.size(), b.vertex_count);
  };
  pool(first, second);
  const float before = worth_of_both(first, second);
  float most = second.triangles.empty() ? -HUGE_VALF : before - leniency;
  for (int trial = 0; trial < trials; ++trial) {
    propose(first, second);
    grow();
    const size_t cut = best_cut();
    if (cut == 0) continue;
    measure_part(std::span(order_).first(cut), drafts_[0]);
    measure_part(std::span(order_).subspan(cut), drafts_[1]);
    const float found = worth_of_both(drafts_[0], drafts_[1]);
    if (!(found > most)) continue;
    most = found;
    std::swap(first, drafts_[0]);
    std::swap(second, drafts_[1]);
  }
  return most - before;
}

}  // namespace cooker
