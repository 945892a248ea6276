#include "verify/verify.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <tbb/parallel_for.h>

#include "scene/diagnostics.hpp"
#include "verify/any_pose_check.hpp"
#include "verify/clip_check.hpp"
#include "verify/mixer.hpp"
#include "verify/pairing.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

constexpr uint32_t kDefaultSamples = 4;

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

// Keeps about that share, spread over the clip. The golden ratio keeps the choice out of step with the keys.
void thin_out(std::vector<Moment>& moments, double share) {
  std::vector<Moment> kept;
  for (size_t m = 0; m < moments.size(); ++m) {
    if (std::fmod(0.6180339887 * static_cast<double>(m), 1.0) < share) kept.push_back(moments[m]);
  }
  moments = std::move(kept);
}

// Which poses are played.
struct Programme {
  std::vector<uint32_t> clips;               // The first is kNone, the rest pose.
  std::vector<std::vector<Moment>> moments;  // For each of those.
  uint64_t clip_poses = 0;
  uint64_t left_out = 0;
  size_t random_poses = 0;
};

Programme make_programme(const Subject& subject, const VerifyOptions& options) {
  const uint32_t samples = options.samples.value_or(kDefaultSamples);
  Programme programme{.clips = {kNone}, .moments = {moments_of(Clip(), samples)}};
  double wanted = 1;
  for (uint32_t clip = 0; clip < subject.asset.clip_count(); ++clip) {
    if (options.clips && std::find(options.clips->begin(), options.clips->end(), clip) == options.clips->end())
      continue;
    programme.clips.push_back(clip);
    programme.moments.push_back(moments_of(subject.scene.clips[clip], samples));
    wanted += static_cast<double>(programme.moments.back().size());
  }
  const double affordable = options.samples ? HUGE_VAL : options.work / work_per_pose(subject);
  for (std::vector<Moment>& moments : programme.moments) {
    const size_t before = moments.size();
    thin_out(moments, 0.7 * affordable / wanted);
    programme.clip_poses += moments.size();
    programme.left_out += before - moments.size();
  }
  // A random pose costs about four of a clip's, for its many eyes.
  const double random_poses = std::min(16.0 * samples + std::sqrt(wanted), 0.2 * affordable / 4);
  programme.random_poses = static_cast<size_t>(std::max(random_poses, 2.0));
  return programme;
}

// Even poses are blends of the clips, and odd ones are then disturbed at random.
void check_random_poses(const Subject& subject, const Programme& programme, Escapes& escapes, StageProgress& progress) {
  const Mixer mixer(subject.scene, programme.clips);
  // The file holds the range in floats, which may have widened it.
  const bs::CookSettings settings = subject.asset.settings();
  const double low = std::nextafter(settings.morph_weight_min, settings.morph_weight_max);
  const double high = std::nextafter(settings.morph_weight_max, settings.morph_weight_min);
  escapes.next_series();
  tbb::parallel_for(size_t{0}, programme.random_poses, [&](size_t number) {
    Dice dice(number);
    LocalPose local = mixer.mix(dice);
    const bool disturbed = number % 2 == 1;
    if (disturbed) disturb(local, low, high, dice);
    const Pose pose = to_pose(subject.scene, local);
    for (uint32_t i = 0; i < subject.asset.instance_count(); ++i) {
      pose_instance(subject, pose, i, Precision::kFloats, [&](const Posed& posed) {
        if (!std::isfinite(posed.noise)) return;  // Disturbed scales have overflowed a float.
        const Complaint complain = [&](const std::string& what) {
          escapes.add(number, fmt::format("{} pose {}, {}: {}", disturbed ? "random" : "blended", number,
                                          place_of(posed), what));
        };
        check_any_pose_shapes(posed, complain);
        check_any_pose_culling(posed, dice, complain);
      });
    }
    progress.advance(1);
  });
}

Tightness to_tightness(std::vector<double> values) {
  if (values.empty()) return {};
  std::sort(values.begin(), values.end());
  return {values.size(), std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size()),
          values[values.size() * 99 / 100], values.back()};
}

}  // namespace

Verification verify(const Scene& scene, const bs::Asset& asset, const VerifyOptions& options) {
  check_pairing(scene, asset);
  const Subject subject = make_subject(scene, asset);
  const Programme programme = make_programme(subject, options);
  Escapes escapes;

  Ratios ratios;
  StageProgress playing(options.listener, "clips", programme.clip_poses);
  for (size_t i = 0; i < programme.clips.size(); ++i) {
    const bool has_own_row = programme.clips[i] != kNone || asset.clip_count() == 0;
    check_clip(subject, programme.clips[i], programme.moments[i], escapes, has_own_row ? &ratios : nullptr, playing);
  }
  StageProgress posing(options.listener, "any pose", programme.random_poses);
  check_random_poses(subject, programme, escapes, posing);

  return {.poses = programme.clip_poses + programme.random_poses,
          .poses_left_out = programme.left_out,
          .escapes = escapes.count(),
          .first_escapes = escapes.first(),
          .radius = to_tightness(std::move(ratios.radius)),
          .cone_degrees = to_tightness(std::move(ratios.cone_degrees)),
          .clip_box = to_tightness(std::move(ratios.clip_box))};
}

std::string to_text(const Verification& verification) {
  std::string text;
  for (const std::string& escape : verification.first_escapes) text += escape + '\n';
  text += fmt::format("{} escapes in {} poses\n", verification.escapes, verification.poses);
  if (verification.poses_left_out > 0) {
    text += fmt::format("{} more poses were left out to save time, so the bounds may look looser than they are; "
                        "--samples {} plays them all\n",
                        verification.poses_left_out, kDefaultSamples);
  }
  const auto line = [&](std::string_view name, const Tightness& t) {
    if (t.count > 0)
      text += fmt::format("{:<25} mean {:.3f}, 99th percentile {:.3f}, worst {:.3f}\n", name, t.mean, t.percentile_99,
                          t.worst);
  };
  line("radius over true:", verification.radius);
  line("cone minus true, degrees:", verification.cone_degrees);
  line("clip box over true:", verification.clip_box);
  return text;
}

}  // namespace cooker
