#include "cli/arguments.hpp"

#include <algorithm>
#include <charconv>
#include <iostream>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "import/import.hpp"
#include "import/paths.hpp"
#include "pipeline/glob.hpp"
#include "pipeline/input_hash.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;
using Texts = std::vector<std::string>;

constexpr const char* kExamples = R"(Examples:
  boundsmith cook hero.glb -o hero.bounds
  boundsmith cook assets -o cooked --cache .cache --report report.html
  boundsmith verify hero.glb hero.bounds
  boundsmith preview hero.glb -o preview.glb

Exit codes: 0 done, 1 an asset failed, 2 wrong usage.)";

constexpr const char* kCookExamples = R"(Examples:
  boundsmith cook hero.glb -o hero.bounds --intervals 0.25
  boundsmith cook hero.fbx -o hero.bounds --emit-gltf hero.glb --animations run.fbx jump.fbx
  boundsmith cook assets -o cooked --exclude 'wip/**' --shard 1/4
  boundsmith cook assets -o cooked --check)";

fs::path checked_path(const std::string& flag, const std::string& text) {
  if (text.empty()) throw CLI::ValidationError(flag, "the path is empty");
  return to_path(text);
}

CLI::Option* add_path(CLI::App& app, const std::string& name, const char* type, const char* help, fs::path& path) {
  return app
      .add_option_function<std::string>(
          name, [&path, name](const std::string& text) { path = checked_path(name, text); }, help)
      ->type_name(type);
}

CLI::Option* add_paths(CLI::App& app, const std::string& name, const char* type, const char* help,
                       std::vector<fs::path>& paths) {
  const auto store = [&paths, name](const Texts& texts) {
    for (const std::string& text : texts) paths.push_back(checked_path(name, text));
  };
  return app.add_option_function<Texts>(name, store, help)->type_name(type);
}

void add_setting(CLI::App& app, const Setting& setting, Arguments& arguments) {
  const auto store = [&](const Texts& values) {
    const Assignment& assignment = arguments.run.flags.emplace_back(Assignment{setting.key, values, "command line"});
    Settings trial;
    apply(assignment, trial);
  };
  if (std::string_view(setting.value_name).empty()) {
    const auto store_switch = [store](int64_t count) { store({count > 0 ? "true" : "false"}); };
    app.add_flag_function(fmt::format("--{}", setting.key), store_switch, setting.help)->group("Settings");
    return;
  }
  std::string initial = setting.to_toml(Settings());
  std::erase(initial, '"');
  const std::string help =
      setting.count == Setting::kList ? setting.help : fmt::format("{} (default {})", setting.help, initial);
  const bool is_table = setting.entry_flag != nullptr;
  const std::string flag = fmt::format("--{}", is_table ? setting.entry_flag : setting.key);
  CLI::Option* option = app.add_option_function<Texts>(flag, store, help)->group("Settings");
  option->option_text(setting.value_name);
  if (is_table) option->trigger_on_parse();  // Each use of the flag is one entry.
  if (setting.count != Setting::kList) option->expected(setting.count)->allow_extra_args(false);
}

// What every command that reads a model takes. `only` limits the settings to one.
void add_model_options(CLI::App& app, Arguments& arguments, std::string_view only = {}) {
  for (const Setting& setting : all_settings()) {
    if (setting.value_name != nullptr && (only.empty() || only == setting.key)) add_setting(app, setting, arguments);
  }
  Request& request = arguments.request;
  CLI::Option* project =
      app.add_option_function<std::string>(
             "--project", [&](const std::string& text) { request.project = checked_path("--project", text); },
             "Use this project file, not the nearest boundsmith.toml")
          ->type_name("FILE");
  app.add_flag_callback(
         "--no-project", [&] { request.project = fs::path(); }, "Use no project file")
      ->excludes(project);
  app.add_option("--threads", arguments.threads, "How many threads to use (default: one per core)")
      ->check(CLI::Range(1, 4096))
      ->option_text("N");
  app.add_option("--import-timeout", arguments.run.isolation.timeout_seconds,
                 "How long Assimp may take over one file (default 300)")
      ->check(CLI::Range(0.001, 1e6))
      ->option_text("SECONDS");
  CLI::Option* quiet = app.add_flag("-q,--quiet", arguments.quiet, "Log errors only");
  app.add_flag("-v,--verbose", arguments.verbose, "Log every asset, with its times")->excludes(quiet);
}

// Zero unless all of the text is a whole number that fits.
uint32_t to_count(std::string_view text) {
  uint32_t count = 0;
  const char* end = text.data() + text.size();
  return std::from_chars(text.data(), end, count).ptr == end ? count : 0;
}

void read_shard(std::string_view text, Request& request) {
  const size_t slash = text.find('/');
  const uint32_t number = to_count(text.substr(0, slash));
  const uint32_t count = slash == text.npos ? 0 : to_count(text.substr(slash + 1));
  if (number < 1 || number > count) throw CLI::ValidationError("--shard", "write K/N, with K from 1 to N");
  request.shard = number - 1;
  request.shard_count = count;
}

void check_glb_name(const fs::path& path) {
  const std::string extension = fold_case(to_utf8(path.extension()));
  if ((is_model(path) && extension != ".glb") || extension == ".bounds" || extension == ".toml" || extension == ".bin")
    fail("{} would be overwritten with binary glTF; give it the extension .glb", shown(path));
}

void check_cook(const Arguments& arguments) {
  const Request& request = arguments.request;
  if (request.output.empty() && !arguments.print_settings) throw CLI::RequiredError("--output");
  std::vector<fs::path> written = arguments.reports;
  written.push_back(arguments.depfile);
  std::error_code error;
  if (output_is_file(request)) {
    written.push_back(request.output);
  } else if (request.output.extension() == ".bounds" && !fs::is_directory(request.output, error)) {
    fail("{} is named like a file, but a folder or several models need a folder", shown(request.output));
  }
  if (emitted_gltf_is_file(request)) check_glb_name(request.emit_gltf);
  for (size_t i = 0; i < written.size(); ++i) {
    const fs::path path = written[i].lexically_normal();
    if (path.empty() || fs::is_directory(path, error)) continue;
    if (is_model(path)) fail("{} has a model's extension, and would be overwritten with something else", shown(path));
    const auto same = [&](const fs::path& other) { return real_path(other) == real_path(written[i]); };
    if (std::count_if(written.begin(), written.end(), same) > 1 || same(request.emit_gltf) ||
        (!output_is_file(request) && same(request.output)))
      fail("{} is named for two outputs", shown(path));
  }
}

void add_cook(CLI::App& app, Arguments& arguments) {
  Request& request = arguments.request;
  RunOptions& run = arguments.run;
  app.footer(kCookExamples);
  add_paths(app, "INPUT", "", "Models, or folders of them", request.inputs)->required();
  add_path(app, "-o,--output", "OUT", "A .bounds file for one model; otherwise a folder that mirrors the inputs",
           request.output);
  CLI::Option* emit =
      add_path(app, "--emit-gltf", "FILE.glb", "Also write the model exactly as it was bounded; a folder if OUT is one",
               request.emit_gltf);
  app.add_flag("--embed-boxes", run.embed_boxes, "Put each mesh node's boxes in its extras in that file")->needs(emit);
  app.add_option("--include", request.include, "In folders, cook only what matches; may be repeated")
      ->allow_extra_args(false)
      ->option_text("GLOB");
  app.add_option("--exclude", request.exclude, "In folders, pass over what matches; may be repeated")
      ->allow_extra_args(false)
      ->option_text("GLOB");
  app.add_option_function<std::string>(
         "--shard", [&](const std::string& text) { read_shard(text, request); },
         "Cook only the K-th of N stable shares")
      ->type_name("K/N");
  CLI::Option* force = app.add_flag("--force", run.force, "Cook even what is up to date");
  app.add_flag("--check", run.check, "Cook nothing, and fail if anything is stale")->excludes(force);
  add_path(app, "--cache", "DIR", "Share cooked files through this folder", run.cache);
  add_path(app, "--depfile", "FILE", "Write each output's inputs in Make's syntax", arguments.depfile);
  add_paths(app, "--report", "FILE", "Write a report: a page for .html, otherwise JSON; may be repeated",
            arguments.reports)
      ->allow_extra_args(false);
  app.add_flag("--warnings-as-errors", run.warnings_as_errors, "Fail an asset that has warnings");
  app.add_flag("--print-settings", arguments.print_settings,
               "Print each asset's settings and where they come from, and stop");
  add_model_options(app, arguments);
  app.callback([&] { check_cook(arguments); });
}

void add_model_input(CLI::App& app, Arguments& arguments) {
  app.add_option_function<std::string>(
         "INPUT", [&](const std::string& text) { arguments.request.inputs = {checked_path("INPUT", text)}; },
         "The model")
      ->type_name("")
      ->required();
}

void add_verify(CLI::App& app, Arguments& arguments) {
  add_model_input(app, arguments);
  add_path(app, "FILE.bounds", "", "What was cooked from it", arguments.bounds)->required();
  app.add_option("--clips", arguments.verified_clips, "Play only the clips with these names; * and ? are wild")
      ->option_text("NAME...");
  app.add_option_function<uint32_t>(
         "--samples", [&](uint32_t samples) { arguments.samples = samples; },
         "The least number of poses per key interval (default: 4, or fewer on a large asset)")
      ->check(CLI::Range(1, 100000))
      ->option_text("N");
  add_model_options(app, arguments, "animations");
}

void add_preview(CLI::App& app, Arguments& arguments) {
  PreviewOptions& preview = arguments.preview;
  add_model_input(app, arguments);
  add_path(app, "-o,--output", "FILE.glb", "Where to write it", arguments.request.output)->required();
  const auto color = [&](const std::string& word) {
    preview.coloring = word == "id" ? Coloring::kId : word == "radius" ? Coloring::kRadiusFactor : Coloring::kClass;
  };
  app.add_option_function<std::string>("--color", color, "What a meshlet's colour shows (default id)")
      ->check(CLI::IsMember({"id", "radius", "class"}))
      ->option_text("id|radius|class");
  const auto overlays = [&](const Texts& words) {
    const auto has = [&](const char* word) { return std::find(words.begin(), words.end(), word) != words.end(); };
    preview = {preview.coloring, has("joints"), has("spheres"), has("clip"), has("blend")};
  };
  app.add_option_function<Texts>(
         "--overlays", overlays,
         "Any of joints, spheres, clip and blend, with commas, or none (default: the first three)")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember({"joints", "spheres", "clip", "blend", "none"}))
      ->option_text("LIST");
  app.callback([&] { check_glb_name(arguments.request.output); });
  add_model_options(app, arguments);
}

}  // namespace

std::variant<Arguments, int> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("Cooks culling bounds that hold at every instant of an animation.", "boundsmith");
  app.set_version_flag("--version", fmt::format("boundsmith {}", tool_version()));
  app.get_formatter()->column_width(34);
  const auto command = [&](const char* name, const char* help, Command which) -> CLI::App& {
    return *app.add_subcommand(name, help)->preparse_callback([&arguments, which](size_t /*remaining*/) {
      arguments.command = which;
    });
  };
  add_cook(command("cook", "Cook models or folders to .bounds files", Command::kCook), arguments);
  add_path(command("inspect", "Summarise a .bounds file", Command::kInspect), "FILE.bounds", "", "The file",
           arguments.bounds)
      ->required();
  add_path(command("dump", "Print all of a .bounds file as JSON", Command::kDump), "FILE.bounds", "", "The file",
           arguments.bounds)
      ->required();
  add_verify(command("verify", "Play clips, blends and random poses against the bounds", Command::kVerify), arguments);
  add_preview(command("preview", "Write a .glb that shows the meshlets and their bounds", Command::kPreview),
              arguments);
  app.require_subcommand(0, 1)->footer(kExamples);

  std::string problem;
  try {
    app.parse(argc, argv);
    if (!app.get_subcommands().empty()) return arguments;
    std::cerr << app.help();
    return kExitUsage;
  } catch (const CLI::Success& done) {
    return app.exit(done);
  } catch (const std::runtime_error& error) {  // CLI11's errors and ours.
    problem = error.what();
  }
  if (problem == "INPUT is required" && !arguments.run.flags.empty())
    problem += "; put it before any flag that takes a list";
  const std::string name = app.get_subcommands().empty() ? "" : app.get_subcommands()[0]->get_name() + " ";
  std::cerr << fmt::format("error: {}\nSee boundsmith {}--help.\n", printable(problem), name);
  return kExitUsage;
}

}  // namespace cooker
