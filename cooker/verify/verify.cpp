#include "verify/verify.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "cook/root_motion.hpp"
#include "scene/diagnostics.hpp"
#include "verify/any_pose_check.hpp"
#include "verify/clip_check.hpp"
#include "verify/mixer.hpp"
#include "verify/pairing.hpp"
#include "verify/programme.hpp"

namespace cooker {
namespace {

namespace bs = boundsmith;

// Even poses are blends of the clips, and odd ones are then disturbed at random. Half of each kind give the runtime
// their morph weights, which may then leave the cooked range.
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
    const bool gives_weights = number % 4 >= 2;
    const double beyond = gives_weights && !subject.is_of_release_1_0() ? 1 : 0;
    if (disturbed) disturb(local, low - beyond, high + beyond, dice);
    const Precision precision = gives_weights ? Precision::kFloatsWithWeights : Precision::kFloats;
    const Pose pose = to_pose(subject.scene, local);
    for (uint32_t i = 0; i < subject.asset.instance_count(); ++i) {
      pose_instance(subject, pose, i, precision, [&](const Posed& posed) {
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

// The scene's clips are in place, if they were cooked so.
Verification verify_as_played(const Scene& scene, const bs::Asset& asset, const VerifyOptions& options) {
  const Subject subject = make_subject(scene, asset);
  const Programme programme = make_programme(subject, options);
  const double room = options.cooked_with.position_margin + options.cooked_with.padding;
  Escapes escapes;

  Ratios ratios;
  StageProgress playing(options.listener, "clips", programme.clip_poses);
  for (size_t i = 0; i < programme.clips.size(); ++i) {
    const bool has_own_row = programme.clips[i] != kNone || asset.clip_count() == 0;
    check_clip(subject, programme.clips[i], programme.takes[i], room, escapes, has_own_row ? &ratios : nullptr,
               playing);
  }

  StageProgress posing(options.listener, "any pose", programme.random_poses);
  check_random_poses(subject, programme, escapes, posing);

  uint64_t blend_steps = 0;
  for (const BlendTrial& trial : programme.blends) blend_steps += trial.steps();
  StageProgress blending(options.listener, "blends", blend_steps);
  std::vector<double> blend_ratios;
  for (const BlendTrial& trial : programme.blends)
    check_blend(subject, trial, options.cooked_with, room, escapes, blend_ratios, blending);

  return {.poses = programme.clip_poses + programme.random_poses + blend_steps,
          .poses_left_out = programme.left_out,
          .escapes = escapes.count(),
          .first_escapes = escapes.first(),
          .radius = to_tightness(std::move(ratios.radius)),
          .cone_degrees = to_tightness(std::move(ratios.cone_degrees)),
          .clip_box = to_tightness(std::move(ratios.clip_box)),
          .blend_box = to_tightness(std::move(blend_ratios))};
}

}  // namespace

Verification verify(const Scene& scene, const bs::Asset& asset, const VerifyOptions& options) {
  check_pairing(scene, asset, !options.cooked_with.boxes_only);
  if (options.cooked_with.root_motion.node == kNone) return verify_as_played(scene, asset, options);
  Scene in_place = scene;
  remove_root_motion(in_place, options.cooked_with.root_motion);
  return verify_as_played(in_place, asset, options);
}

std::string to_text(const Verification& verification) {
  std::string text;
  for (const std::string& escape : verification.first_escapes) text += escape + '\n';
  text += fmt::format("{} escapes in {} poses\n", verification.escapes, verification.poses);
  if (verification.poses_left_out > 0) {
    text += fmt::format(
        "{} more poses were left out to save time, so the bounds may look looser than they are; "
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
  line("blend box over reached:", verification.blend_box);
  return text;
}

}  // namespace cooker
