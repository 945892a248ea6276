#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker {

struct Imported {
  Scene scene;
  /// Other files that were read or looked for, relative to the model's folder.
  std::vector<std::string> referenced_files;
  Warnings warnings;
  /// The `time_saved` of each referenced file, from before it was read.
  std::vector<std::filesystem::file_time_type> referenced_times;
};

}  // namespace cooker
