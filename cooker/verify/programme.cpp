#include "verify/programme.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "cook/loops.hpp"
#include "scene/diagnostics.hpp"
#include "verify/dice.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

// The shares of the budget.
constexpr double kForClips = 0.7, kForRandomPoses = 0.15, kForBlends = 0.15;

// What it takes to check one pose, in the unit of VerifyOptions::work.
double work_per_pose(const Subject& subject) {
  double work = 100.0 * static_cast<double>(subject.scene.nodes.size());
  for (uint32_t i = 0; i < subject.asset.instance_count(); ++i) {
    const Node& node = subject.scene.nodes[subject.asset.instance(i).source_node];
    const bs::Mesh mesh = subject.asset.mesh(subject.asset.instance(i).mesh);
    const Primitive& primitive = subject.scene.meshes[node.mesh].primitives[mesh.source_primitive];
    const size_t per_vertex = 2 + primitive.influences + primitive.morph_targets.size() / 2;
    const size_t per_copy = 200 + primitive.positions.size() * per_vertex + primitive.indices.size();
    work += static_cast<double>(per_copy * std::max<size_t>(node.copies.size(), 1));
  }
  return work;
}

// Keeps about that share, spread over the clip.
void thin_out(std::vector<Moment>& moments, double share) {
  std::vector<Moment> kept;
  for (size_t m = 0; m < moments.size(); ++m) {
    if (golden_fraction(m) < share) kept.push_back(moments[m]);
  }
  moments = std::move(kept);
}

bool is_listed(const std::vector<uint32_t>& clips, uint32_t clip) {
  return std::find(clips.begin(), clips.end(), clip) != clips.end();
}

void add_clip(const Clip& clip, uint32_t index, bool loops, uint32_t samples, Programme& programme) {
  programme.clips.push_back(index);
  std::vector<Take>& takes = programme.takes.emplace_back();
  takes.push_back({&clip, moments_of(clip, samples)});
  if (!loops) return;
  const Clip& seam = programme.made_clips.emplace_back(seam_of(clip));
  takes.push_back({&seam, moments_of(seam, (samples + 3) / 4), key_times(clip).back(), ", in its seam"});
  if (std::optional<Clip> made = wrapped_by_channel(clip)) {
    const Clip& wrapped = programme.made_clips.emplace_back(std::move(*made));
    takes.push_back({&wrapped, moments_of(wrapped, samples), std::nullopt, ", wrapped"});
  }
}

// A set is played with those of its clips that were chosen. `affordable` is in poses, for all of the sets together.
std::vector<BlendTrial> blend_trials(const bs::Asset& asset, const std::vector<uint32_t>& chosen, uint32_t samples,
                                     double affordable) {
  std::vector<BlendTrial> trials;
  trials.push_back({"the any-blend box", bs::Row::kAnyBlend, chosen});
  for (uint32_t index = 0; index < asset.blend_count(); ++index) {
    const bs::Blend blend = asset.blend(index);
    BlendTrial trial{fmt::format("the box of {}", label("blend", index, blend.name)), asset.blend_row(index)};
    std::copy_if(blend.clips.begin(), blend.clips.end(), std::back_inserter(trial.clips),
                 [&](uint32_t clip) { return is_listed(chosen, clip); });
    if (!trial.clips.empty()) trials.push_back(std::move(trial));
  }
  // Half goes on mixed poses, and half on climbs, each of which poses the whole tree of nodes.
  const double each = affordable / 2 / static_cast<double>(trials.size());
  const double climbed = std::min({8.0 * samples, each / (6 * kClimbRounds), 1.0 * asset.instance_count()});
  for (BlendTrial& trial : trials) {
    trial.tries = static_cast<int>(std::min(16 * samples, 1024U));
    trial.mixed_poses = static_cast<size_t>(std::max(std::min(16.0 * samples, each), 1.0));
    trial.climbed_instances = static_cast<size_t>(std::max(climbed, 1.0));
  }
  return trials;
}

}  // namespace

Programme make_programme(const Subject& subject, const VerifyOptions& options) {
  const uint32_t samples = options.samples.value_or(kDefaultSamples);
  Programme programme;
  add_clip(programme.made_clips.emplace_back(), kNone, false, samples, programme);
  for (uint32_t clip = 0; clip < subject.asset.clip_count(); ++clip) {
    if (!options.clips || is_listed(*options.clips, clip))
      add_clip(subject.scene.clips[clip], clip, is_listed(options.cooked_with.loops, clip), samples, programme);
  }

  double wanted = 0;
  for (const std::vector<Take>& takes : programme.takes) {
    for (const Take& take : takes) wanted += static_cast<double>(take.moments.size());
  }
  const double affordable = options.samples ? HUGE_VAL : options.work / work_per_pose(subject);
  for (std::vector<Take>& takes : programme.takes) {
    for (Take& take : takes) {
      const size_t before = take.moments.size();
      thin_out(take.moments, kForClips * affordable / wanted);
      programme.clip_poses += take.moments.size();
      programme.left_out += before - take.moments.size();
    }
  }
  // A random pose costs about four of a clip's, for its many eyes.
  const double random_poses = std::min(16.0 * samples + std::sqrt(wanted), kForRandomPoses * affordable / 4);
  programme.random_poses = static_cast<size_t>(std::max(random_poses, 4.0));
  if (!subject.is_of_release_1_0())
    programme.blends = blend_trials(subject.asset, programme.clips, samples, kForBlends * affordable);
  return programme;
}

}  // namespace cooker
