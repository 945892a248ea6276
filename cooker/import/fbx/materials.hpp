// Materials, their textures, and the file's credit. No texture file is opened.
#pragma once

#include <map>
#include <string>

#include "import/fbx/convert.hpp"
#include "import/fbx/geometry.hpp"

namespace cooker::fbx {

/// Adds materials to the scene in the order in which faces first use them.
class Materials {
 public:
  explicit Materials(Conversion& conversion);

  /// The scene's index of a Material object. Null gives a plain grey one. Textures name their set of coordinates, and
  /// get its number in the first geometry that uses the material.
  uint32_t index_of(const Object* source, const Geometry& geometry);

 private:
  uint32_t image_of(const Object& texture);
  void add_file_texture(const Object& source, std::string_view property, const Geometry& geometry, Material& material);
  Material read(const Object& source, const Geometry& geometry);

  Conversion& conversion_;
  std::map<const Object*, uint32_t> known_;
  std::map<std::string, uint32_t> images_;         // By path.
  std::map<std::string, const Record*> contents_;  // By path. Of several videos of one file, only one embeds it.
};

/// Sets the scene's credit, and notes what the emitted glTF will lack.
void read_credit_and_omissions(Conversion& conversion);

}  // namespace cooker::fbx
