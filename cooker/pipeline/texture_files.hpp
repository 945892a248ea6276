#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker {

/// Finds the textures of a model that is not glTF, and remembers where it looked. It follows no absolute path: that is
/// a place on the artist's machine, and a cook must give the same on every other.
class TextureFiles {
 public:
  explicit TextureFiles(std::filesystem::path model) : model_(std::move(model)) {}

  /// The image as a PNG or JPEG file, or nothing. A PNG file of the same name stands in for any other format.
  std::string load(const Image& image);

  /// Those that were read or looked for, relative to the model's folder.
  const std::vector<std::string>& files() const { return files_; }

  /// Adds a warning for the images that were not found, and one for those of other formats.
  void warn(Warnings& warnings) const;

 private:
  std::string read(const std::string& name);

  std::filesystem::path model_;
  std::vector<std::string> files_;
  Occurrences missing_, other_formats_;
};

}  // namespace cooker
