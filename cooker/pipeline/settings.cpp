#include "pipeline/settings.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

// `words` is for the message: what the setting takes besides numbers.
double to_number(const std::string& text, double low, double high, bool whole = false, std::string_view words = {}) {
  double value = NAN;
  const bool parsed = std::from_chars(text.data(), text.data() + text.size(), value).ptr == text.data() + text.size();
  if (!parsed || !(value >= low && value <= high) || (whole && value != std::floor(value))) {
    fail("{} is not a {}number from {} to {}{}", in_quotes(text), whole ? "whole " : "", low, high,
         words.empty() ? "" : fmt::format(", nor {}", words));
  }
  return value;
}

std::string toml_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : valid_utf8(text)) {
    const bool control = static_cast<unsigned char>(c) < 0x20 || c == 0x7F;
    result += control                 ? fmt::format("\\u{:04x}", int{c})
              : c == '"' || c == '\\' ? std::string{'\\', c}
                                      : std::string{c};
  }
  return result + '"';
}

std::string toml_list(std::vector<std::string> items) {
  for (std::string& item : items) item = toml_string(item);
  return fmt::format("[{}]", fmt::join(items, ", "));
}

// Each `field` takes Settings, const or not, and returns a reference to one member.

template <typename Field>
Setting number(const char* key, const char* value_name, const char* help, double low, double high, Field field) {
  using Value = std::decay_t<decltype(field(std::declval<Settings&>()))>;
  return {key,
          value_name,
          help,
          1,
          [=](const Assignment& a, Settings& s) {
            field(s) = static_cast<Value>(to_number(a.values[0], low, high, std::is_integral_v<Value>));
          },
          [=](const Settings& s) { return fmt::format("{}", field(s)); }};
}

// A number, or a word that stands for leaving it unset.
template <typename Field>
Setting optional_number(const char* key, const char* value_name, const char* help, const char* unset, double high,
                        Field field) {
  using Value = typename std::decay_t<decltype(field(std::declval<Settings&>()))>::value_type;
  return {key,
          value_name,
          help,
          1,
          [=](const Assignment& a, Settings& s) {
            field(s).reset();
            if (a.values[0] != unset)
              field(s) = static_cast<Value>(to_number(a.values[0], 0, high, std::is_integral_v<Value>, unset));
          },
          [=](const Settings& s) { return field(s) ? fmt::format("{}", *field(s)) : toml_string(unset); }};
}

// `words` names the values in order, with '|' between them.
template <typename Field>
Setting choice(const char* key, const char* words, const char* help, Field field) {
  using Value = std::decay_t<decltype(field(std::declval<Settings&>()))>;
  const std::string_view both = words, first = both.substr(0, both.find('|')), second = both.substr(first.size() + 1);
  return {key,
          words,
          help,
          1,
          [=](const Assignment& a, Settings& s) {
            if (a.values[0] != first && a.values[0] != second)
              fail("{} is neither {} nor {}", in_quotes(a.values[0]), first, second);
            field(s) = static_cast<Value>(a.values[0] == second);
          },
          [=](const Settings& s) { return toml_string(field(s) == Value{} ? first : second); }};
}

template <typename Field>
Setting boolean(const char* key, const char* value_name, const char* help, Field field) {
  return {key,
          value_name,
          help,
          1,
          [=](const Assignment& a, Settings& s) {
            if (a.values[0] != "true" && a.values[0] != "false")
              fail("{} is neither true nor false", in_quotes(a.values[0]));
            field(s) = a.values[0] == "true";
          },
          [=](const Settings& s) { return fmt::format("{}", field(s)); }};
}

Setting patterns(const char* key, const char* help, std::vector<std::string> Settings::*list) {
  return {key,
          "NAME...",
          help,
          Setting::kList,
          [=](const Assignment& a, Settings& s) { s.*list = a.values; },
          [=](const Settings& s) { return toml_list(s.*list); }};
}

void read_animations(const Assignment& assignment, Settings& settings) {
  settings.animations.clear();
  for (std::string text : assignment.values) {
    std::replace(text.begin(), text.end(), '\\', '/');
    settings.animations.push_back(assignment.folder / to_path(text));
  }
}

std::string animations_to_toml(const Settings& settings) {
  std::vector<std::string> paths(settings.animations.size());
  std::transform(settings.animations.begin(), settings.animations.end(), paths.begin(), to_utf8);
  return toml_list(paths);
}

void read_intervals(const Assignment& assignment, Settings& settings) {
  const std::string& text = assignment.values[0];
  settings.cook.slicing = text == "none"   ? Slicing::kWholeClips
                          : text == "keys" ? Slicing::kAtKeys
                                           : Slicing::kBySeconds;
  settings.cook.slice_seconds =
      settings.cook.slicing == Slicing::kBySeconds ? to_number(text, 0.001, 1e6, false, "none or keys") : 0;
}

std::string intervals_to_toml(const Settings& settings) {
  if (settings.cook.slicing == Slicing::kBySeconds) return fmt::format("{}", settings.cook.slice_seconds);
  return toml_string(settings.cook.slicing == Slicing::kAtKeys ? "keys" : "none");
}

void read_morph_range(const Assignment& assignment, Settings& settings) {
  settings.cook.morph_weight_min = to_number(assignment.values[0], -1e6, 1e6);
  settings.cook.morph_weight_max = to_number(assignment.values[1], settings.cook.morph_weight_min, 1e6);
}

template <typename T>
void set_entry(std::vector<NamedValue<T>>& table, const std::string& name, T value) {
  const auto known = std::find_if(table.begin(), table.end(), [&](const auto& entry) { return entry.name == name; });
  if (known == table.end()) {
    table.push_back({name, std::move(value)});
  } else {
    known->value = std::move(value);
  }
}

template <typename T, typename Write>
std::string toml_table(const std::vector<NamedValue<T>>& table, Write write) {
  std::vector<std::string> entries;
  entries.reserve(table.size());
  for (const auto& [name, value] : table) entries.push_back(fmt::format("{} = {}", toml_string(name), write(value)));
  return fmt::format("{{{}}}", fmt::join(entries, ", "));
}

void read_blend(const Assignment& assignment, Settings& settings) {
  const std::vector<std::string>& words = assignment.values;
  if (words.size() < 2 || words[0].empty()) fail("it takes the set's name, and then at least one clip");
  set_entry(settings.blends, words[0], {words.begin() + 1, words.end()});
}

void read_turned_joint(const Assignment& assignment, Settings& settings) {
  const std::vector<std::string>& words = assignment.values;
  if (words.empty() || words.size() > 2) fail("it takes a joint's name, and then one angle");
  set_entry(settings.turned_joints, words[0], words.size() == 1 ? 180 : to_number(words[1], 0, 180));
}

void read_root_motion(const Assignment& assignment, Settings& settings) {
  for (size_t i = 1; i < assignment.values.size(); ++i) {
    const std::string& part = assignment.values[i];
    if (part != "height" && part != "turn" && part != "all")
      fail("{} is not height, turn or all, which may follow the one joint", in_quotes(part));
  }
  settings.root_motion = assignment.values;
}

}  // namespace

std::span<const Setting> all_settings() {
#define FIELD(member) ([](auto& s) -> auto& { return s.cook.member; })
  static const std::vector<Setting> kSettings = {
      {"animations", "FILE...", "Add the clips of these files, matched by node name", Setting::kList, read_animations,
       animations_to_toml},
      patterns("clips", "Cook only the clips with these names; * and ? are wild", &Settings::clips),
      patterns("exclude-clips", "Leave out the clips with these names", &Settings::exclude_clips),
      {"intervals", "none|keys|SECONDS", "Also store bounds per slice of time", 1, read_intervals, intervals_to_toml},
      {"blends", "NAME CLIP...", "Add a box for any blend of these clips; may be repeated", Setting::kList, read_blend,
       [](const Settings& s) { return toml_table(s.blends, toml_list); }, "blend"},
      {"turned-joints", "JOINT [DEGREES]", "Blend boxes let code turn this joint that far, or freely; may be repeated",
       Setting::kList, read_turned_joint,
       [](const Settings& s) { return toml_table(s.turned_joints, [](double v) { return fmt::format("{}", v); }); },
       "turned-joint"},
      {"root-motion", "JOINT [PART...]", "Cook in place: without this joint's travel, and its height, turn or all",
       Setting::kList, read_root_motion, [](const Settings& s) { return toml_list(s.root_motion); }},
      patterns("loops", "Cover the way from these clips' last keys back to their first", &Settings::loops),
      number("padding", "DISTANCE", "Grow every box and sphere by this, in scene units", 0, 1e9, FIELD(padding)),
      patterns("single-sided", "Treat these materials as single-sided; '*' for all", &Settings::single_sided),
      boolean("boxes-only", "", "Make no meshlets, for an engine that culls whole meshes", FIELD(boxes_only)),
      number("max-vertices", "N", "Vertices in a meshlet, 3 to 255", 3, 255, FIELD(meshlets.max_vertices)),
      number("max-triangles", "N", "Triangles in a meshlet, 4 to 512", 4, 512, FIELD(meshlets.max_triangles)),
      choice("clustering", "animation|stock", "Cull more, or cook faster with meshoptimizer's",
             FIELD(meshlets.clustering)),
      choice("method", "chord|paper", "How meshlets are bounded; paper is the slow baseline", FIELD(method)),
      number("tolerance", "FRACTION", "How far a radius or a box may exceed the true one", 0.002, 1, FIELD(tolerance)),
      number("cone-tolerance", "DEGREES", "How far a cone may exceed the true one", 0.05, 45,
             FIELD(cone_tolerance_degrees)),
      optional_number("max-depth", "N|auto", "How often a key interval may be halved", "auto", 24, FIELD(max_depth)),
      optional_number("time-limit", "SECONDS|none", "Stop refining an asset after this long; bounds stay safe", "none",
                      1e9, FIELD(time_limit_seconds)),
      number("position-margin", "DISTANCE", "How far each joint may stray in all, in scene units", 0, 1e9,
             FIELD(position_margin)),
      number("angle-margin", "DEGREES", "How far each joint may turn from the clip, relative to its parent", 0, 180,
             FIELD(angle_margin_degrees)),
      number("max-influences", "N", "Keep each vertex's N largest weights; 0 keeps all", 0, 65535,
             FIELD(max_influences)),
      {"morph-range", "MIN MAX", "The morph weights that any-pose bounds cover", 2, read_morph_range,
       [](const Settings& s) { return fmt::format("[{}, {}]", s.cook.morph_weight_min, s.cook.morph_weight_max); }},
      number("class-radius-factor", "FACTOR", "The largest radius factor that is worth a frustum test", 1, 65504,
             FIELD(class_radius_factor)),
      number("class-cone", "DEGREES", "The widest cone that is worth a cone test", 0, 90, FIELD(class_cone_degrees)),
      boolean(
          "skip", nullptr, "Pass over the asset when it is met in a folder", [](auto& s) -> auto& { return s.skip; }),
  };
#undef FIELD
  return kSettings;
}

const Setting* find_setting(std::string_view key) {
  const std::span<const Setting> table = all_settings();
  const auto found = std::find_if(table.begin(), table.end(), [&](const Setting& s) { return s.key == key; });
  return found == table.end() ? nullptr : &*found;
}

void apply(const Assignment& assignment, Settings& settings) {
  const Setting* setting = find_setting(assignment.key);
  if (setting == nullptr) {
    std::string dashed = assignment.key;
    std::replace(dashed.begin(), dashed.end(), '_', '-');
    if (find_setting(dashed) == nullptr) dashed += 's';  // A table's flag is in the singular.
    fail("{}: unknown key {}{}", assignment.origin, in_quotes(assignment.key),
         find_setting(dashed) == nullptr ? "" : "; write " + dashed);
  }
  try {
    if (setting->count != Setting::kList && assignment.values.size() != static_cast<size_t>(setting->count)) {
      fail("it takes {}", setting->count == 1 ? "one value" : "two values");
    }
    setting->read(assignment, settings);
  } catch (const AssetError& error) {
    fail("{}: {}: {}", assignment.origin, assignment.key, error.what());
  }
  settings.origins[assignment.key] = assignment.origin;
}

std::string to_toml(const Settings& settings) {
  std::string text;
  for (const Setting& setting : all_settings()) {
    const auto origin = settings.origins.find(setting.key);
    text += fmt::format("{} = {}{}\n", setting.key, setting.to_toml(settings),
                        origin == settings.origins.end() ? "" : "  # " + origin->second);
  }
  return text;
}

std::string canonical_text(const Settings& settings) {
  Settings canonical = settings;
  canonical.animations.clear();
  canonical.skip = false;
  canonical.origins.clear();
  return to_toml(canonical);
}

}  // namespace cooker
