#include "pipeline/named_files.hpp"

#include <algorithm>
#include <cstring>
#include <set>

#include <nlohmann/json.hpp>

#include "import/gltf/uri.hpp"
#include "import/import.hpp"
#include "import/paths.hpp"
#include "pipeline/write_file.hpp"
#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kBlank = " \t\r\n";

// All of a .gltf file, but nothing after a GLB file's JSON.
std::string gltf_json(const fs::path& path) {
  constexpr size_t kJsonSizeOffset = 12, kJsonOffset = 20;
  const std::string header = read_start(path, kJsonOffset);
  if (header.size() < kJsonOffset || !header.starts_with("glTF")) return read_if_present(path).value_or("");
  uint32_t size = 0;
  std::memcpy(&size, &header[kJsonSizeOffset], sizeof size);
  return read_start(path, kJsonOffset + size);
}

// A search of the text, which is far quicker than parsing and works on a broken file too.
std::vector<std::string> uris_in(std::string_view json) {
  constexpr std::string_view kKey = "\"uri\"";
  std::vector<std::string> names;
  for (size_t key = json.find(kKey); key != json.npos; key = json.find(kKey, key + 1)) {
    const size_t open = json.find('"', key + kKey.size());
    if (open == json.npos || json.substr(open + 1).starts_with("data:")) continue;
    size_t close = open + 1;
    while (close < json.size() && json[close] != '"') close += json[close] == '\\' ? 2 : 1;
    const auto uri = nlohmann::json::parse(json.substr(open, close + 1 - open), nullptr, false);
    if (!uri.is_string()) continue;
    names.push_back(uri.get<std::string>());
    names.push_back(gltf::decode_percent(names.back()));
  }
  return names;
}

std::vector<std::string> material_libraries_in(std::string_view obj) {
  constexpr std::string_view kKeyword = "mtllib";
  std::vector<std::string> names;
  for (size_t keyword = obj.find(kKeyword); keyword != obj.npos; keyword = obj.find(kKeyword, keyword + 1)) {
    const size_t start = obj.find_first_not_of(kBlank, keyword + kKeyword.size());
    if (start == obj.npos) break;
    const std::string_view line = obj.substr(start, obj.find('\n', start) - start);
    names.emplace_back(line.substr(0, line.find_last_not_of(kBlank) + 1));
  }
  return names;
}

void add_companions(const fs::path& model, std::set<fs::path>& files) {
  std::vector<std::string> names;
  if (is_gltf(model)) {
    names = uris_in(gltf_json(model));
  } else if (lower_case_extension(model) == ".obj") {
    names = material_libraries_in(read_if_present(model).value_or(""));
  }
  for (const std::string& name : names)
    files.insert(model.parent_path() / to_path(valid_utf8(with_forward_slashes(name))));
  // What Assimp looks for unasked.
  for (const char* extension : {".mtl", ".md5anim", ".md5camera"})
    files.insert(fs::path(model).replace_extension(extension));
}

}  // namespace

std::vector<fs::path> files_named_by(std::span<const Job> jobs, std::span<const Assignment> flags) {
  std::set<fs::path> models, files;
  for (const Job& job : jobs) {
    const Settings settings = files_in_settings(job.input, job.project.get(), flags, *job.settings_beside);
    models.insert(job.input);
    models.insert(settings.animations.begin(), settings.animations.end());
    files.insert(settings.files.begin(), settings.files.end());
  }
  for (const fs::path& model : models) add_companions(model, files);
  files.merge(models);
  return {files.begin(), files.end()};
}

}  // namespace cooker
