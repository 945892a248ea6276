#include "import/assimp/files.hpp"

#include <algorithm>
#include <set>

#include <assimp/MemoryIOWrapper.h>

#include "import/assimp/plain_text.hpp"
#include "import/paths.hpp"
#include "import/read_file.hpp"

namespace cooker::assimp {
namespace {

std::filesystem::path to_normal_path(const char* name) {
  return to_path(with_forward_slashes(valid_utf8(name))).lexically_normal();
}

// What follows the keyword on each line of plain text that starts with it.
std::set<std::string_view> statements(std::string_view text, std::string_view keyword) {
  std::set<std::string_view> found;
  for_each_line(text, [&](std::string_view line) {
    if (line.starts_with(keyword) && take_word(line) == keyword) found.insert(trimmed(line));
  });
  return found;
}

}  // namespace

bool ModelFiles::Exists(const char* name) const {
  const std::filesystem::path path = to_normal_path(name);
  if (name == to_utf8(model_) || path == model_) return true;
  if (!path.is_absolute()) return false;  // Assimp asks again in the model's folder, which is where it belongs.
  std::error_code error;
  const bool exists = std::filesystem::is_regular_file(path, error);
  // For a missing file Assimp also tries its whole path, and scraps of that, below the model's folder. Noting those
  // would put the folder's name in the output.
  const std::filesystem::path folder = model_.parent_path();
  const bool doubled =
      folder.has_relative_path() && to_utf8(path).starts_with(to_utf8(folder / folder.relative_path()));
  if (exists || (path.has_extension() && !doubled)) asked_.emplace(path, time_saved(path));
  return exists;
}

Assimp::IOStream* ModelFiles::Open(const char* name, const char* /*mode*/) {
  if (!Exists(name)) return nullptr;
  const std::filesystem::path path = to_normal_path(name);
  std::string_view bytes = contents_;
  if (name != to_utf8(model_) && path != model_) {
    try {
      if (!opened_.contains(path)) {
        // Exporters write an empty material library for a model without materials.
        const std::string raw = regular_file_size(path) == 0 ? "" : read_asset_file(path, limits_.file_bytes);
        opened_.emplace(path, to_plain_text(lower_case_extension(path), raw).value_or(raw));
      }
    } catch (const AssetError& error) {  // Assimp would swallow it.
      failure_ = error.what();
      return nullptr;
    }
    bytes = opened_.at(path);
  }
  return new Assimp::MemoryIOStream(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
}

void ModelFiles::Close(Assimp::IOStream* stream) { delete stream; }

void ModelFiles::check_companions() const {
  if (!failure_.empty()) throw AssetError(failure_);
}

void ModelFiles::warn_of_undefined_materials(Warnings& warnings) const {
  const std::set<std::string_view> libraries = statements(contents_, "mtllib");
  if (libraries.empty()) return;
  std::set<std::string_view> used = statements(contents_, "usemtl");
  used.erase("(null)");  // Blender's way of saying none.
  used.erase("");
  for (const auto& [path, text] : opened_) {
    for (const std::string_view name : statements(text, "newmtl")) used.erase(name);
  }
  const bool some_missing = opened_.size() < libraries.size();
  // Without a `usemtl`, faces get the library's last material.
  if (used.empty() && !opened_.empty()) return;
  Occurrences materials, names;
  for (const std::string_view name : used) materials.add("material " + in_quotes(name));
  for (const std::string_view name : libraries) names.add(in_quotes(name));
  warnings.push_back(fmt::format(
      "its material library {} {}, so {} was taken to be opaque and may lack the transparent flag; restore the library",
      names.text(), some_missing ? "is missing" : "is incomplete", materials ? materials.text() : "every face"));
}

void ModelFiles::warn_of_missing_companions(Warnings& warnings) const {
  if (lower_case_extension(model_) == ".obj") return warn_of_undefined_materials(warnings);
  // Assimp looks for these only if the model names them. It tries several places, and the model's own name for a
  // material, so one counts as missing if none like it was found.
  static const std::set<std::string> kNeeded = {".irrmesh", ".lwo", ".material", ".skeleton", ".x3d"};
  std::set<std::filesystem::path> missing;
  for (const auto& asked : asked_) {
    const std::filesystem::path& path = asked.first;
    const std::string extension = lower_case_extension(path);
    const auto stands_in = [&](const auto& entry) {
      return extension == ".material" ? lower_case_extension(entry.first) == extension
                                      : entry.first.filename() == path.filename();
    };
    if (kNeeded.contains(extension) && std::none_of(opened_.begin(), opened_.end(), stands_in))
      missing.insert(path.filename());
  }
  Occurrences names;
  for (const std::filesystem::path& name : missing) names.add(in_quotes(to_utf8(name)));
  if (!names) return;
  warnings.push_back(fmt::format(
      "its companion {} is missing, so the bounds and flags leave out what that holds; restore it", names.text()));
}

void ModelFiles::list_companions(Imported& imported) const {
  for (const auto& [path, saved] : asked_) {
    imported.referenced_files.push_back(to_utf8(path.lexically_relative(model_.parent_path())));
    imported.referenced_times.push_back(saved);
  }
}

}  // namespace cooker::assimp
