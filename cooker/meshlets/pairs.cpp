#include "meshlets/pairs.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include <tbb/parallel_for.h>

#include "meshlets/kernels.hpp"

namespace cooker {
namespace {

struct Candidate {
  uint32_t first, second;
  float promise;
};

// In proportion to what a trial gains on game characters. Drafts that share no edge can only swap whole islands, which
// pays where they lie within each other and face the same way.
float promise_of(const Draft& first, const Draft& second, float distance, size_t shared_vertices,
                 const MeshletOptions& options) {
  constexpr float kLongBorder = 5;  // Vertices.
  constexpr float kLeastOverlap = 0.03F;
  constexpr float kAmpleRoom = 0.3F;  // Of a meshlet's vertices.
  const float reach = 1.1F * (first.outline.radius + second.outline.radius) + 1e-9F;
  const float overlap = std::max(kLeastOverlap, 1 - distance / reach);
  const float alike = 1 + 0.95F * glm::dot(first.outline.axis, second.outline.axis);
  const float border = std::min(static_cast<float>(shared_vertices) / kLongBorder, 1.0F);
  // A cut puts some vertices on both sides, so two drafts that are full have hardly any cut but their own.
  const size_t pooled = first.vertices.size() + second.vertices.size() - shared_vertices;
  const float spare = static_cast<float>(2 * size_t{options.max_vertices} - pooled) + 0.4F;
  const float room = std::min(spare / (kAmpleRoom * static_cast<float>(options.max_vertices)), 1.0F);
  return (border + 1.5F * overlap * alike) * room;
}

// Each draft with those whose centres are nearest.
std::vector<Candidate> find_candidates(const District& district, std::span<const Draft> drafts,
                                       const MeshletOptions& options) {
  constexpr size_t kMostNeighbours = 14;
  const size_t neighbours = std::min(kMostNeighbours, drafts.size() - 1);
  const size_t length = padded_length(drafts.size());
  std::vector<float> centers(Place().size() * length);
  for (size_t d = 0; d < drafts.size(); ++d) {
    for (size_t k = 0; k < Place().size(); ++k) centers[k * length + d] = drafts[d].outline.center[k];
  }
  const std::vector<float> no_mask(length);
  std::vector<Candidate> candidates(drafts.size() * neighbours);
  constexpr size_t kGrain = 16;
  tbb::parallel_for(tbb::blocked_range<size_t>(0, drafts.size(), kGrain), [&](const tbb::blocked_range<size_t>& range) {
    std::vector<float> squares(length);
    std::vector<float> nearness(length, kMaskedOut);
    std::vector<uint32_t> owners(district.vertices.size(), kNone);
    for (auto own = static_cast<uint32_t>(range.begin()); own < range.end(); ++own) {
      farthest_place(drafts[own].outline.center, centers.data(), no_mask.data(), squares);
      for (size_t other = 0; other < drafts.size(); ++other) nearness[other] = -squares[other];
      nearness[own] = kMaskedOut;
      for (const uint32_t vertex : drafts[own].vertices) owners[vertex] = own;
      for (size_t rank = 0; rank < neighbours; ++rank) {
        const auto other = static_cast<uint32_t>(position_of_largest(nearness));
        nearness[other] = kMaskedOut;
        size_t shared = 0;
        for (const uint32_t vertex : drafts[other].vertices) shared += owners[vertex] == own ? 1 : 0;
        const float promise = promise_of(drafts[own], drafts[other], std::sqrt(squares[other]), shared, options);
        candidates[own * neighbours + rank] = {own, other, promise};
      }
    }
  });
  return candidates;
}

}  // namespace

std::vector<Wave> choose_pairs(const District& district, std::span<const Draft> drafts, size_t count,
                               const MeshletOptions& options, std::mt19937& engine) {
  assert(drafts.size() > 1 && count > 0);
  const std::vector<Candidate> candidates = find_candidates(district, drafts, options);
  double total = 0;
  for (const Candidate& candidate : candidates) total += candidate.promise;

  // With their promises laid end to end, candidates are taken at even steps from a random start.
  const double step = total / static_cast<double>(count);
  double next = step * 0x1p-32 * static_cast<double>(engine());
  std::vector<Pair> pairs;
  for (const Candidate& candidate : candidates) {
    next -= candidate.promise;
    while (next < 0) {
      pairs.push_back({candidate.first, candidate.second, static_cast<uint32_t>(engine())});
      next += step;
    }
  }
  // Their seeds are random, so this shuffles them, and in the same way with every library.
  std::stable_sort(pairs.begin(), pairs.end(), [](const Pair& a, const Pair& b) { return a.seed < b.seed; });

  // A pair joins the wave after the last one that has either of its drafts.
  std::vector<Wave> waves;
  std::vector<size_t> free_from(drafts.size());
  for (const Pair& pair : pairs) {
    const size_t wave = std::max(free_from[pair.first], free_from[pair.second]);
    if (wave == waves.size()) waves.emplace_back();
    waves[wave].push_back(pair);
    free_from[pair.first] = free_from[pair.second] = wave + 1;
  }
  return waves;
}

}  // namespace cooker
