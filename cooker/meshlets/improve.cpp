#include "meshlets/improve.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include "meshlets/pairs.hpp"
#include "meshlets/recut.hpp"

namespace cooker {
namespace {

// In meshlets. It is fixed, so that the result does not depend on the threads.
constexpr size_t kDistrictSize = 256;

// Halves the meshlets across their longest side until each part is a district.
void divide(std::span<const glm::vec3> centers, std::span<uint32_t> members,
            std::vector<std::span<uint32_t>>& districts) {
  if (members.size() <= kDistrictSize) return districts.push_back(members);
  glm::vec3 low(HUGE_VALF), high(-HUGE_VALF);
  for (const uint32_t m : members) {
    low = glm::min(low, centers[m]);
    high = glm::max(high, centers[m]);
  }
  const glm::vec3 size = high - low;
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  std::sort(members.begin(), members.end(),
            [&](uint32_t a, uint32_t b) { return std::tie(centers[a][axis], a) < std::tie(centers[b][axis], b); });
  divide(centers, members.first(members.size() / 2), districts);
  divide(centers, members.subspan(members.size() / 2), districts);
}

District make_district(const TraitFinder& traits, std::span<const Meshlet> meshlets, std::span<const uint32_t> members,
                       std::vector<Draft>& drafts) {
  District district;
  std::vector<uint32_t>& vertices = district.vertices;
  for (const uint32_t m : members)
    vertices.insert(vertices.end(), meshlets[m].vertices.begin(), meshlets[m].vertices.end());
  std::sort(vertices.begin(), vertices.end());
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  for (const uint32_t m : members) {
    std::vector<uint32_t> numbers = meshlets[m].vertices;
    for (uint32_t& vertex : numbers)
      vertex = static_cast<uint32_t>(std::lower_bound(vertices.begin(), vertices.end(), vertex) - vertices.begin());
    Draft& draft = drafts.emplace_back(Draft{.vertices = numbers});
    const std::vector<uint8_t>& corners = meshlets[m].triangles;
    for (size_t i = 0; i < corners.size(); i += 3) {
      draft.triangles.push_back(static_cast<uint32_t>(district.corners.size()));
      district.corners.push_back({numbers[corners[i]], numbers[corners[i + 1]], numbers[corners[i + 2]]});
    }
  }
  district.traits = traits.of(vertices, district.corners);
  return district;
}

Meshlet to_meshlet(const District& district, const Draft& draft) {
  Meshlet meshlet;
  for (const uint32_t triangle : draft.triangles) {
    for (const uint32_t corner : district.corners[triangle]) {
      auto slot = std::find(meshlet.vertices.begin(), meshlet.vertices.end(), district.vertices[corner]);
      if (slot == meshlet.vertices.end()) slot = meshlet.vertices.insert(slot, district.vertices[corner]);
      meshlet.triangles.push_back(static_cast<uint8_t>(slot - meshlet.vertices.begin()));
    }
  }
  return meshlet;
}

using Recutters = tbb::enumerable_thread_specific<Recutter>;

// Halves those drafts that gain most by it.
void add_drafts(Recutters& recutters, std::vector<Draft>& drafts, size_t extra) {
  std::vector<std::pair<float, uint32_t>> losses(drafts.size());
  tbb::parallel_for(uint32_t{0}, static_cast<uint32_t>(drafts.size()), [&](uint32_t d) {
    Draft copy = drafts[d];
    Draft half;
    losses[d] = {-recutters.local().improve(copy, half, {.count = 2, .seed = d}), d};
  });
  std::sort(losses.begin(), losses.end());
  std::vector<Draft> halves(std::min(extra, losses.size()));
  tbb::parallel_for(size_t{0}, halves.size(), [&](size_t i) {
    const uint32_t d = losses[i].second;
    recutters.local().improve(drafts[d], halves[i], {.count = 12, .seed = d});
  });
  for (Draft& half : halves) {
    if (!half.triangles.empty()) drafts.push_back(std::move(half));
  }
}

// Each round cuts as many pairs again as there are drafts. Early rounds accept a small loss, which leads out of local
// optima.
void improve_district(const District& district, std::vector<Draft>& drafts, size_t extra, uint32_t rounds,
                      const MeshletOptions& options) {
  constexpr float kFirstLeniency = 3.5F;  // Triangles.
  constexpr float kLenientShare = 0.9F;   // Of the rounds.
  constexpr uint32_t kRoundsPerChoice = 2;
  Recutters recutters(std::cref(district), options);
  tbb::parallel_for(size_t{0}, drafts.size(), [&](size_t d) { recutters.local().measure(drafts[d]); });
  if (extra > 0) add_drafts(recutters, drafts, extra);
  std::mt19937 engine(1);
  for (uint32_t round = 0; round < rounds && drafts.size() > 1; round += kRoundsPerChoice) {
    const uint32_t end = std::min(round + kRoundsPerChoice, rounds);
    const float done = static_cast<float>(end) / static_cast<float>(rounds);
    const float leniency = kFirstLeniency * std::max(1 - done / kLenientShare, 0.0F);
    for (const Wave& wave : choose_pairs(district, drafts, (end - round) * drafts.size(), options, engine)) {
      tbb::parallel_for(size_t{0}, wave.size(), [&](size_t i) {
        const Trials trials = {.count = 2, .seed = wave[i].seed, .leniency = leniency};
        recutters.local().improve(drafts[wave[i].first], drafts[wave[i].second], trials);
      });
    }
  }
}

}  // namespace

std::vector<Meshlet> improve_meshlets(const TraitFinder& traits, std::vector<Meshlet> meshlets, const Effort& effort,
                                      float scale, const MeshletOptions& options) {
  std::vector<glm::vec3> centers;
  centers.reserve(meshlets.size());
  for (const Meshlet& meshlet : meshlets) centers.push_back(traits.typical_position(meshlet.vertices[0]));
  std::vector<uint32_t> order(meshlets.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::span<uint32_t>> members;
  divide(centers, order, members);

  const size_t extra = effort.extra_meshlets;
  std::vector<std::vector<Meshlet>> results(members.size());
  tbb::parallel_for(size_t{0}, members.size(), [&](size_t d) {
    std::vector<Draft> drafts;
    District district = make_district(traits, meshlets, members[d], drafts);
    district.scale = scale;
    improve_district(district, drafts, extra * (d + 1) / members.size() - extra * d / members.size(), effort.rounds,
                     options);
    for (const Draft& draft : drafts) results[d].push_back(to_meshlet(district, draft));
  });
  meshlets.clear();
  for (std::vector<Meshlet>& result : results) std::move(result.begin(), result.end(), std::back_inserter(meshlets));
  return meshlets;
}

}  // namespace cooker
