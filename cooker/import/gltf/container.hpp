#pragma once

#include <string_view>

#include "import/gltf/json_tree.hpp"

namespace cooker::gltf {

struct Container {
  JsonTree json;
  std::string_view binary_chunk;  ///< Within the bytes that were opened.
};

struct Chunks {
  std::string_view json;  ///< In the file's own encoding.
  std::string_view binary;
};

/// The parts of text glTF or of a GLB, going by the content.
Chunks split_container(std::string_view bytes);

/// The same, parsed.
Container open_container(std::string_view bytes);

}  // namespace cooker::gltf
