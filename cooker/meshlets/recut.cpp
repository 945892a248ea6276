#include "meshlets/recut.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cooker {
namespace {

// Whether these triangles of a pool are all of one of its two drafts.
bool is_old_draft(std::span<const uint16_t> triangles, size_t first_count, size_t total) {
  size_t of_first = 0;
  for (const uint16_t triangle : triangles) of_first += triangle < first_count ? 1 : 0;
  const size_t of_second = triangles.size() - of_first;
  return (of_first == first_count && of_second == 0) || (of_first == 0 && of_second == total - first_count);
}

}  // namespace

Recutter::Recutter(const District& district, const MeshletOptions& options)
    : district_(district), options_(options), pool_(district) {}

float Recutter::worth(const Outline& outline, size_t triangles, size_t vertices) const {
  constexpr float kVertexWorth = 0.18F;  // In triangles. A slot that is saved here lets a neighbour improve.
  return worth_of(outline, triangles, district_.scale) - kVertexWorth * static_cast<float>(vertices);
}

float Recutter::worth(const Draft& first, const Draft& second) const {
  return worth(first.outline, first.triangles.size(), first.vertices.size()) +
         worth(second.outline, second.triangles.size(), second.vertices.size());
}

void Recutter::measure(Draft& draft) {
  pool_.fill(draft, {});
  std::vector<uint16_t> all(draft.triangles.size());
  std::iota(all.begin(), all.end(), uint16_t{0});
  pool_.make_draft(all, draft);
}

Outline Recutter::random_outline() { return pool_.outline_at(engine_() % pool_.triangle_count()); }

// Only the worst triangle decides a bound, so those within a somewhat tighter outline are nearly free. Every weight is
// random, so that trials differ.
void Recutter::add_costs(const Outline& outline, const Side& side, float usual_radius, float sign) {
  constexpr float kCostPerAngle = 10, kCostPerRadius = 1;  // In vertices.
  constexpr float kCostWithin = 0.1F;                      // Of the cost beyond.
  constexpr float kWidestCone = 1.5F;
  const bool has_cone = outline.cone > 0 && outline.cone < kWidestCone;
  const bool seeks_cone = has_cone || fraction() < 0.5F;
  const float per_angle = seeks_cone ? sign * kCostPerAngle * (0.2F + fraction()) : 0;
  const float free_angle = has_cone ? outline.cone * (1 - 0.75F * fraction()) : 0.1F + 0.3F * fraction();
  const float per_distance = sign * kCostPerRadius * (0.1F + fraction()) / usual_radius;
  const float free_distance = outline.radius * (1 - 0.55F * fraction());
  for (size_t t = 0; t < costs_.size(); ++t) {
    const float angle = side.cones[t] - free_angle;
    const float distance = side.radii[t] - free_distance;
    costs_[t] +=
        per_angle * std::max(angle, kCostWithin * angle) + per_distance * std::max(distance, kCostWithin * distance);
  }
}

// Picks an outline for each side, either a draft's or a new one, and prices each triangle by which it fits better.
void Recutter::propose(const Draft& first, const Draft& second, Trial& trial) {
  constexpr float kBothNew = 0.4F, kFirstNew = 0.55F;  // Shares of the trials.
  std::array<Outline, 2> outlines = {first.outline, second.outline};
  if (fraction() < 0.5F) std::swap(outlines[0], outlines[1]);
  const float draw = second.triangles.empty() ? 0 : fraction();
  if (draw < kFirstNew) outlines[0] = random_outline();
  if (draw < kBothNew) outlines[1] = random_outline();
  const float usual_radius = (first.outline.radius + second.outline.radius) / 2 + 1e-9F;
  costs_.assign(pool_.triangle_count(), 0);
  for (size_t s = 0; s < outlines.size(); ++s) {
    Side& side = trial.sides[s];
    pool_.needs(outlines[s], side.radii, side.cones);
    add_costs(outlines[s], side, usual_radius, s == 0 ? 1 : -1);
  }
  trial.growth.start(pool_, costs_);
}

// Each step waits for the one before it, so a CPU runs two growths in little more than the time of one.
void Recutter::grow_trials() {
  for (bool grows = true; grows;) {
    grows = false;
    for (Trial& trial : trials_) grows |= trial.growth.advance(pool_, options_);
  }
}

// How many triangles of the order the first side should get, judged by the proposed outlines. Zero if no cut fits.
size_t Recutter::best_cut(const Trial& trial) {
  const Growth& growth = trial.growth;
  const size_t total = pool_.triangle_count();
  const size_t longest = growth.taken();
  const auto fits = [&](size_t cut) {
    return growth.vertex_counts(cut)[1] <= options_.max_vertices && total - cut <= options_.max_triangles;
  };
  if (longest == 0 || !fits(longest)) return 0;
  size_t shortest = longest;
  while (shortest > 1 && fits(shortest - 1)) --shortest;
  if (shortest == longest) return longest;

  const auto widen = [&](Outline& outline, const Side& side, size_t position) {
    constexpr float kUsualStray = 0.2F;
    const uint16_t triangle = growth.order()[position];
    outline.radius = std::max(outline.radius, side.radii[triangle]);
    outline.cone = std::max(outline.cone, side.cones[triangle]);
    outline.clip_cone = outline.cone - kUsualStray;
  };
  Outline first, second;
  worths_.resize(longest + 1);
  for (size_t cut = 1; cut <= longest; ++cut) {
    widen(first, trial.sides[0], cut - 1);
    if (cut >= shortest) worths_[cut] = worth(first, cut, growth.vertex_counts(cut)[0]);
  }
  for (size_t position = longest; position < total; ++position) widen(second, trial.sides[1], position);
  size_t best = 0;
  float most = -HUGE_VALF;
  for (size_t cut = longest; cut >= shortest; --cut) {
    const float both = worths_[cut] + worth(second, total - cut, growth.vertex_counts(cut)[1]);
    if (both > most) {
      most = both;
      best = cut;
    }
    widen(second, trial.sides[1], cut - 1);
  }
  return best;
}

float Recutter::improve(Draft& first, Draft& second, const Trials& trials) {
  engine_.seed(trials.seed * 0x9E3779B1U);  // Near seeds would start alike.
  pool_.fill(first, second);
  const size_t first_count = first.triangles.size();
  const float before = worth(first, second);
  float most = second.triangles.empty() ? -HUGE_VALF : before - trials.leniency;
  for (size_t done = 0; done < trials.count; done += trials_.size()) {
    for (Trial& trial : trials_) propose(first, second, trial);
    grow_trials();
    for (const Trial& trial : trials_) {
      const size_t cut = best_cut(trial);
      if (cut == 0) continue;
      const std::span<const uint16_t> order = trial.growth.order();
      // Many trials find the old cut again, whose worth is known.
      if (is_old_draft(order.first(cut), first_count, order.size())) {
        most = std::max(most, before);
        continue;
      }
      pool_.make_draft(order.first(cut), drafts_[0]);
      pool_.make_draft(order.subspan(cut), drafts_[1]);
      const float found = worth(drafts_[0], drafts_[1]);
      if (!(found > most)) continue;
      most = found;
      std::swap(first, drafts_[0]);
      std::swap(second, drafts_[1]);
    }
  }
  return most - before;
}

}  // namespace cooker
