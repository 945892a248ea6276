#include "pipeline/texture_files.hpp"

#include <algorithm>

#include "import/read_file.hpp"
#include "output/image_type.hpp"
#include "pipeline/glob.hpp"
#include "scene/limits.hpp"

namespace cooker {
namespace {

std::string without_folders(const std::string& path) { return valid_utf8(path.substr(path.rfind('/') + 1)); }

// By the rules of every platform: a colon follows a drive or a scheme.
bool is_relative_everywhere(const std::string& path) {
  return !path.empty() && path[0] != '/' && path.find_first_of(std::string_view(":\0", 2)) == std::string::npos;
}

// Where the image may be, the likeliest first: where the source says, and then where exporters put their copies.
std::vector<std::string> places_for(const Image& image, const std::filesystem::path& model) {
  std::vector<std::string> places;
  const auto add = [&](const std::string& place) {
    if (is_relative_everywhere(place) && !place.ends_with('/')) places.push_back(valid_utf8(place));
  };
  for (const std::string& path : image.paths) add(path);
  for (const std::string& folder : {std::string(), std::string("textures/"), to_utf8(model.stem()) + ".fbm/"}) {
    for (const std::string& path : image.paths) add(folder + without_folders(path));
  }
  return places;
}

// Nothing for a name that says PNG or JPEG already.
std::string png_in_place_of(const std::string& name) {
  std::filesystem::path path = to_path(name);
  const std::string extension = fold_case(to_utf8(path.extension()));
  if (extension == ".png" || extension == ".jpg" || extension == ".jpeg") return {};
  return to_utf8(path.replace_extension(".png"));
}

}  // namespace

std::string TextureFiles::load(const Image& image) {
  if (is_png_or_jpeg(image.bytes)) return image.bytes;
  bool has_other_format = !image.bytes.empty();
  for (const std::string& place : places_for(image, model_)) {
    for (const std::string& name : {place, png_in_place_of(place)}) {
      if (name.empty()) continue;
      std::string bytes = read(name);
      if (is_png_or_jpeg(bytes)) return bytes;
      has_other_format |= !bytes.empty();
    }
  }
  const std::string name = image.paths.empty() ? "without a name" : in_quotes(without_folders(image.paths[0]));
  (has_other_format ? other_formats_ : missing_).add("texture " + name);
  return {};
}

std::string TextureFiles::read(const std::string& name) {
  if (std::find(files_.begin(), files_.end(), name) == files_.end()) files_.push_back(name);
  try {
    return read_asset_file(model_.parent_path() / to_path(name), Limits().file_bytes);
  } catch (const AssetError&) {
    return {};
  }
}

void TextureFiles::warn(Warnings& warnings) const {
  if (missing_) {
    warnings.push_back(missing_.text() +
                       ": it is missing or unreadable, so the emitted glTF lacks it; put it beside the model, or in "
                       "textures/ there");
  }
  if (other_formats_) {
    warnings.push_back(other_formats_.text() +
                       ": glTF holds only PNG and JPEG, so the emitted file lacks it; save a .png of the same name "
                       "beside it");
  }
}

}  // namespace cooker
