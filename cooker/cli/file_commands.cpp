// The commands that take one file.
#include <iostream>

#include "cook/cook.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "import/read_file.hpp"
#include "output/bounds_file.hpp"
#include "output/dump.hpp"
#include "output/glb.hpp"
#include "output/inspect.hpp"
#include "pipeline/load.hpp"
#include "pipeline/write_file.hpp"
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
  std::string damage;
};

struct Model {
  Settings settings;
  Inputs inputs;
  Imported loaded;
};

Model load_model(const Arguments& arguments) {
  const std::filesystem::path& path = arguments.request.inputs[0];
  Model model{settings_for(path, ProjectFinder(arguments.request.project).find(path).get(), arguments.run.flags)};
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
      fail("the model lacks {}; pass the --animations that it was cooked with", label("clip", i, clip.name));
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
  Model model = load_model(arguments);
  try {
    restrict_as_cooked(file.asset, model.loaded.scene);
    const Verification verification = verify(model.loaded.scene, file.asset, arguments.samples);
    std::cout << to_text(verification);
    if (!file.damage.empty()) log_error(file.damage);
    return verification.escapes == 0 && file.damage.empty() ? kExitDone : kExitFailed;
  } catch (const AssetError& error) {
    fail("{}: it does not match {}: {}", shown(arguments.bounds), shown(model.inputs[0]), error.what());
  }
}

int preview_command(const Arguments& arguments) {
  Model model = load_model(arguments);
  Inputs read = model.inputs;
  for (const std::string& entry : model.loaded.referenced_files) read.push_back(referenced_path(model.inputs, entry));
  refuse_overwriting(arguments.request.output, read);
  restrict_to_settings(model.settings, model.loaded);
  const Scene& scene = model.loaded.scene;
  std::string glb;
  try {
    Warnings warnings;
    const std::string bytes = to_bounds_file(scene, cook_scene(scene, model.settings.cook, warnings));
    add_warnings(0, warnings, model.loaded.warnings);
    glb = to_glb(make_preview(scene, open_bounds(bytes, "its bounds"), arguments.preview));
  } catch (const AssetError& error) {
    fail("{}: {}", shown(model.inputs[0]), error.what());
  }
  for (const std::string& line : warning_lines(model.inputs, model.loaded.warnings)) log_warning(line);
  write_file(arguments.request.output, glb);
  log_info(fmt::format("wrote {}", shown(arguments.request.output)));
  return kExitDone;
}

}  // namespace cooker
