// The commands that take one file.
#include <iostream>

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cook/cook.hpp"
#include "cook/root_motion.hpp"
#include "import/read_file.hpp"
#include "output/bounds_file.hpp"
#include "output/dump.hpp"
#include "output/glb.hpp"
#include "output/inspect.hpp"
#include "pipeline/load.hpp"
#include "pipeline/named_files.hpp"
#include "pipeline/outputs.hpp"
#include "pipeline/resolve.hpp"
#include "scene/restrict.hpp"
#include "verify/verify.hpp"

namespace cooker {
namespace {

struct BoundsFile {
  explicit BoundsFile(const std::filesystem::path& path)
      : bytes(read_asset_file(path, INT32_MAX)), asset(open_bounds(bytes, shown(path))) {
    if (fails_checksum(bytes)) damage = shown(path) + ": the file is damaged: it does not match its checksum";
  }

  const boundsmith::Asset& intact() const {
    if (!damage.empty()) throw AssetError(damage);
    return asset;
  }

  const std::string bytes;
  const boundsmith::Asset asset;
  std::string damage;  // The error, if it loads but fails its checksum.
};

struct Model {
  Job job;
  Settings settings;
  Inputs inputs;
  Imported loaded;
};

Model load_model(const Arguments& arguments, const ProgressListener& listener) {
  const std::filesystem::path& path = arguments.request.inputs[0];
  listener("reading", 0);
  ProjectFinder projects(arguments.request.project);
  Model model{{.input = path, .project = projects.find(path), .settings_beside = projects.names_beside(path)}};
  model.settings = settings_for(path, model.job.project.get(), arguments.run.flags, *model.job.settings_beside);
  model.inputs = inputs_of(path, model.settings);
  model.loaded = load_inputs(model.inputs, arguments.run.isolation);
  require_geometry(path, model.loaded.scene);
  return model;
}

// The file says which clips it has and how many influences it kept.
void restrict_as_cooked(const boundsmith::Asset& asset, Scene& scene) {
  std::vector<uint32_t> clips;
  for (uint32_t i = 0; i < asset.clip_count(); ++i) {
    const boundsmith::Clip clip = asset.clip(i);
    if (clip.source_clip >= scene.clips.size() || (i > 0 && clip.source_clip <= clips.back()) ||
        clip.name != scene.clips[clip.source_clip].name.c_str()) {
      fail("the model lacks {}; pass the model and the --animations that it was cooked from",
           label("clip", i, clip.name));
    }
    clips.push_back(clip.source_clip);
  }
  if (clips.size() < scene.clips.size())
    log_info(
        fmt::format("{} of the model's {} clips were cooked; only those are played", clips.size(), scene.clips.size()));
  keep_clips(scene, clips);
  Warnings shown_when_cooking;
  limit_influences(scene, asset.settings().max_influences, shown_when_cooking);
}

// The file also says what the engine does to its clips. A file of release 1.0 records nothing, and needs nothing.
CookOptions options_as_cooked(const BoundsFile& file, const Scene& scene) {
  const std::optional<Provenance> provenance = intact_provenance(file.bytes);
  if (!provenance) return {};
  Warnings shown_when_cooking;
  return resolve_options(read_recorded_settings(provenance->settings), scene, shown_when_cooking);
}

// Adds its warnings to the model's.
std::string preview_glb(Model& model, const PreviewOptions& preview, const ProgressListener& listener) {
  Scene& scene = model.loaded.scene;
  Warnings warnings;
  CookOptions options = resolve_options(model.settings, scene, warnings);
  options.boxes_only = false;  // A preview draws the model by its meshlets.
  const std::string bytes = to_bounds_file(scene, cook_scene(scene, options, warnings, listener));
  listener("writing", 0);
  add_warnings(0, warnings, model.loaded.warnings);
  remove_root_motion(scene, options.root_motion);
  return to_glb(make_preview(scene, open_bounds(bytes, "its bounds"), preview), GlbMark{GlbKind::kPreview});
}

// Runs `step`, and starts any error of it with `place`.
template <typename Step>
auto at_place(const std::string& place, Step step) {
  try {
    return step();
  } catch (const AssetError& error) {
    fail("{}: {}", place, error.what());
  }
}

}  // namespace

int inspect_command(const Arguments& arguments) {
  std::cout << inspect(BoundsFile(arguments.bounds).intact());
  return kExitDone;
}

int dump_command(const Arguments& arguments) {
  dump(BoundsFile(arguments.bounds).intact(), std::cout);
  return kExitDone;
}

int verify_command(const Arguments& arguments) {
  const BoundsFile file(arguments.bounds);
  if (!file.damage.empty()) log_error(file.damage);  // First, since it may be the cause of any error below.
  Progress progress;
  const ProgressListener listener = progress.listen_to(arguments.request.inputs[0]);
  Model model = load_model(arguments, listener);
  Scene& scene = model.loaded.scene;
  const std::string mismatch = fmt::format("{}: it does not match {}", shown(arguments.bounds), shown(model.inputs[0]));
  VerifyOptions options{.samples = arguments.samples, .listener = listener};
  at_place(mismatch, [&] {
    restrict_as_cooked(file.asset, scene);
    options.cooked_with = options_as_cooked(file, scene);
  });
  if (!arguments.verified_clips.empty())
    options.clips = at_place(shown(arguments.bounds), [&] { return find_clips(scene, arguments.verified_clips); });
  const Verification verification = at_place(mismatch, [&] { return verify(scene, file.asset, options); });
  progress.finish(model.job.input);
  std::cout << to_text(verification);
  return verification.escapes == 0 && file.damage.empty() ? kExitDone : kExitFailed;
}

int preview_command(const Arguments& arguments) {
  Progress progress;
  const ProgressListener listener = progress.listen_to(arguments.request.inputs[0]);
  Model model = load_model(arguments, listener);
  Outputs outputs([&] {
    Inputs read = files_named_by({&model.job, 1}, arguments.run.flags);
    for (const std::string& entry : model.loaded.referenced_files) read.push_back(referenced_path(model.inputs, entry));
    return read;
  });
  outputs.check(arguments.request.output, OutputKind::kPreview);
  restrict_to_settings(model.settings, model.loaded);
  const std::string glb =
      at_place(shown(model.job.input), [&] { return preview_glb(model, arguments.preview, listener); });
  for (const std::string& line : warning_lines(model.inputs, model.loaded.warnings)) log_warning(line);
  outputs.write(arguments.request.output, OutputKind::kPreview, glb);
  progress.finish(model.job.input);
  log_info(fmt::format("wrote {}", shown(arguments.request.output)));
  return kExitDone;
}

}  // namespace cooker
