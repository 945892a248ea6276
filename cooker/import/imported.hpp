#pragma once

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
};

}  // namespace cooker
