// Stock meshlets wrap around limbs, so their cones are useless. This picks out sets of nearby triangles that keep
// facing one way as some joint sees them, best first, and leaves the rest to meshoptimizer.
//
// A set gains the triangles that its cone will cull. It costs its waste: the vertex slots that it leaves empty, or
// fills with vertices that other meshlets will need again. Waste is what adds meshlets, and those have a budget.
#include "meshlets/regroup.hpp"

#include <algorithm>
#include <array>

#include <queue>
#include <tuple>

#include <tbb/parallel_for.h>

#include "meshlets/stock.hpp"

namespace cooker {
namespace {

// Tuned on game characters of 3,000 to 14,000 triangles; the yield is flat around each value.
constexpr size_t kNeighbours = 8;       // Stock meshlets in a region. More gives narrower cones and larger spheres.
constexpr size_t kSeeds = 6;            // Directions tried in each region.
constexpr int kRounds = 3;              // Attempts from each, with the axis refitted in between.
constexpr float kWidestCone = 1.1F;     // Radians.
constexpr float kWideningCost = 200;    // In vertices, per unit of yield lost.
constexpr float kFinishingGain = 0.5F;  // In vertices, for using up a vertex's last triangle.
constexpr float kLeastWaste = 0.15F;    // Of a meshlet: keeps a set without waste from being worth everything.
constexpr float kLeastValue = 0.02F;

using Corners = std::array<uint32_t, 3>;

// A stock meshlet and its nearest neighbours, as its principal joint sees them.
struct Region {
  std::vector<uint32_t> triangles;
  std::vector<Facing> facings;
};

struct Candidate {
  float value = 0;
  uint32_t region = 0;
  Facing cone;
  std::vector<uint32_t> triangles;
  uint32_t waste = 0;

  // A total order, so that the result does not depend on how a standard library breaks ties.
  bool operator<(const Candidate& other) const {
    return std::tie(value, region, triangles) < std::tie(other.value, other.region, other.triangles);
  }
};

struct Pool {
  std::vector<Corners> corners;     // Per triangle.
  std::vector<uint8_t> taken;       // Per triangle.
  std::vector<uint32_t> remaining;  // Per vertex: how many triangles that are not taken use it.
  std::vector<Region> regions;
};

Pool make_pool(const Primitive& primitive, const Facings& facings, const std::vector<Meshlet>& stock) {
  Pool pool{.remaining = std::vector<uint32_t>(primitive.positions.size()),
            .regions = std::vector<Region>(stock.size())};
  std::vector<uint32_t> firsts;
  std::vector<glm::vec3> centers;
  for (const Meshlet& meshlet : stock) {
    firsts.push_back(static_cast<uint32_t>(pool.corners.size()));
    glm::vec3 sum(0);
    for (size_t i = 0; i < meshlet.triangles.size(); ++i) {
      const uint32_t vertex = meshlet.vertices[meshlet.triangles[i]];
      if (i % 3 == 0) pool.corners.emplace_back();
      pool.corners.back()[i % 3] = vertex;
      ++pool.remaining[vertex];
      sum += primitive.positions[vertex];
    }
    centers.push_back(sum / static_cast<float>(meshlet.triangles.size()));
  }
  pool.taken.resize(pool.corners.size());
  tbb::parallel_for(size_t{0}, stock.size(), [&](size_t own) {
    std::vector<std::pair<float, size_t>> nearest;
    for (size_t m = 0; m < stock.size(); ++m)
      nearest.emplace_back(m == own ? -1 : glm::distance(centers[m], centers[own]), m);
    const size_t count = std::min(kNeighbours, nearest.size());
    std::partial_sort(nearest.data(), nearest.data() + count, nearest.data() + nearest.size());
    Region& region = pool.regions[own];
    for (const auto& [distance, m] : std::span(nearest).first(count)) {
      uint32_t triangle = firsts[m];
      for (const Facing& facing : facings.of(stock[m], stock[own].joint)) {
        region.triangles.push_back(triangle++);
        region.facings.push_back(facing);
      }
    }
  });
  return pool;
}

// Fills one meshlet from a region, around a given axis.
class Grower {
 public:
  Grower(const Pool& pool, const MeshletOptions& options)
      : pool_(pool), options_(options), uses_(pool.remaining.size()) {}

  Candidate grow(uint32_t index, const glm::vec3& axis) {
    const Region& region = pool_.regions[index];
    open_.clear();
    for (uint32_t i = 0; i < region.triangles.size(); ++i) {
      const Facing& f = region.facings[i];
      if (pool_.taken[region.triangles[i]] != 0) continue;
      const float angle = angle_of(glm::dot(f.direction, axis) + 1 - glm::dot(f.direction, f.direction)) + f.wobble;
      if (angle < kWidestCone) open_.push_back({pool_.corners[region.triangles[i]], cone_yield(angle), i});
    }
    Candidate candidate{.region = index};
    std::vector<Facing> chosen;
    float yield = 0.5F;
    uint32_t vertices = 0;
    while (candidate.triangles.size() < options_.max_triangles) {
      Open* best = nullptr;
      float least = HUGE_VALF;
      uint32_t best_added = 0;
      for (Open& open : open_) {
        uint32_t added = 0, finished = 0;
        for (const uint32_t vertex : open.corners) {
          added += uses_[vertex] == 0 ? 1 : 0;
          finished += uses_[vertex] + 1 == pool_.remaining[vertex] ? 1 : 0;
        }
        const float cost = static_cast<float>(added) - kFinishingGain * static_cast<float>(finished) +
                           kWideningCost * std::max(yield - open.yield, 0.0F);
        if (cost < least && vertices + added <= options_.max_vertices) {
          least = cost;
          best = &open;
          best_added = added;
        }
      }
      if (best == nullptr) break;
      vertices += best_added;
      yield = std::min(yield, best->yield);
      for (const uint32_t vertex : best->corners) ++uses_[vertex];
      candidate.triangles.push_back(region.triangles[best->position]);
      chosen.push_back(region.facings[best->position]);
      *best = open_.back();
      open_.pop_back();
    }
    candidate.waste = options_.max_vertices;
    for (const uint32_t triangle : candidate.triangles) {
      for (const uint32_t vertex : pool_.corners[triangle]) {
        if (uses_[vertex] == pool_.remaining[vertex]) --candidate.waste;
        uses_[vertex] = 0;
      }
    }
    candidate.cone = enclosing_cone(chosen);
    candidate.value = static_cast<float>(chosen.size()) * cone_yield(candidate.cone.wobble) /
                      (static_cast<float>(candidate.waste) + kLeastWaste * static_cast<float>(options_.max_vertices));
    return candidate;
  }

  // Growing moves the best axis, so grow again around that.
  Candidate best_from(uint32_t region, const glm::vec3& axis) {
    Candidate best = grow(region, axis);
    for (int round = 1; round < kRounds && best.value > 0; ++round) {
      Candidate next = grow(region, best.cone.direction);
      if (next.value <= best.value) break;
      best = std::move(next);
    }
    return best;
  }

 private:
  struct Open {
    Corners corners;
    float yield;
    uint32_t position;
  };
  const Pool& pool_;
  const MeshletOptions& options_;
  std::vector<uint32_t> uses_;  // Per vertex, by the triangles chosen so far.
  std::vector<Open> open_;
};

// Directions that the region's own meshlet faces, as far apart as can be.
std::vector<glm::vec3> seeds_of(std::span<const Facing> facings) {
  std::vector<glm::vec3> seeds;
  std::vector<float> closeness(facings.size(), -2);
  while (seeds.size() < kSeeds) {
    const auto next = static_cast<size_t>(std::min_element(closeness.begin(), closeness.end()) - closeness.begin());
    if (closeness[next] > 0.8F) break;
    if (facings[next].direction == glm::vec3(0)) {
      closeness[next] = 1;
      continue;
    }
    seeds.push_back(facings[next].direction);
    for (size_t t = 0; t < facings.size(); ++t)
      closeness[t] = std::max(closeness[t], glm::dot(facings[t].direction, seeds.back()));
  }
  return seeds;
}

// Lazy greedy choice: a candidate's value seldom rises as others are taken, so only the best is grown again.
std::vector<std::vector<uint32_t>> pick_sets(Pool& pool, const std::vector<Meshlet>& stock,
                                             const MeshletOptions& options) {
  Grower grower(pool, options);
  std::priority_queue<Candidate> queue;
  for (uint32_t region = 0; region < stock.size(); ++region) {
    for (const glm::vec3& seed :
         seeds_of(std::span(pool.regions[region].facings).first(stock[region].triangles.size() / 3))) {
      queue.push(grower.best_from(region, seed));
    }
  }
  std::vector<std::vector<uint32_t>> picks;
  while (!queue.empty() && queue.top().value > kLeastValue) {
    Candidate fresh = grower.best_from(queue.top().region, queue.top().cone.direction);
    queue.pop();
    if (fresh.value > kLeastValue && (queue.empty() || fresh.value >= 0.95F * queue.top().value)) {
      picks.push_back(fresh.triangles);
      for (const uint32_t triangle : fresh.triangles) {
        pool.taken[triangle] = 1;
        for (const uint32_t vertex : pool.corners[triangle]) --pool.remaining[vertex];
      }
    }
    queue.push(std::move(fresh));
  }
  return picks;
}

Meshlet to_meshlet(const Pool& pool, std::span<const uint32_t> triangles) {
  Meshlet meshlet;
  for (const uint32_t triangle : triangles) {
    for (const uint32_t vertex : pool.corners[triangle]) {
      auto slot = std::find(meshlet.vertices.begin(), meshlet.vertices.end(), vertex);
      if (slot == meshlet.vertices.end()) slot = meshlet.vertices.insert(slot, vertex);
      meshlet.triangles.push_back(static_cast<uint8_t>(slot - meshlet.vertices.begin()));
    }
  }
  return meshlet;
}

std::vector<uint32_t> indices_without(const Pool& pool, std::span<const std::vector<uint32_t>> picks) {
  std::vector<bool> picked(pool.corners.size());
  for (const std::vector<uint32_t>& pick : picks) {
    for (const uint32_t triangle : pick) picked[triangle] = true;
  }
  std::vector<uint32_t> indices;
  for (size_t t = 0; t < picked.size(); ++t) {
    if (!picked[t]) indices.insert(indices.end(), pool.corners[t].begin(), pool.corners[t].end());
  }
  return indices;
}

// 7% more than stock, or up to 25% more while meshlets stay 57% full of triangles.
size_t meshlet_budget(size_t stock, size_t triangles, const MeshletOptions& options) {
  return std::max((stock * 107 + 50) / 100,
                  std::min(stock * 125 / 100, triangles * 100 / (size_t{57} * options.max_triangles)));
}

}  // namespace

std::vector<Meshlet> regroup_by_facing(const Primitive& primitive, const Facings& facings,
                                       const std::vector<Meshlet>& stock, const MeshletOptions& options) {
  Pool pool = make_pool(primitive, facings, stock);
  const std::vector<std::vector<uint32_t>> picks = pick_sets(pool, stock, options);
  // Bisect for the most picks that fit the budget together with the meshlets of the rest.
  const size_t budget = meshlet_budget(stock.size(), pool.corners.size(), options);
  size_t fits = 0, too_many = picks.size() + 1;
  std::vector<Meshlet> meshlets = stock;
  while (too_many - fits > 1) {
    const size_t count = (fits + too_many) / 2;
    std::vector<Meshlet> rest =
        stock_meshlets(primitive.positions, indices_without(pool, std::span(picks).first(count)), options);
    if (count + rest.size() <= budget) {
      fits = count;
      meshlets = std::move(rest);
    } else {
      too_many = count;
    }
  }
  for (const std::vector<uint32_t>& pick : std::span(picks).first(fits)) meshlets.push_back(to_meshlet(pool, pick));
  return meshlets;
}

}  // namespace cooker
