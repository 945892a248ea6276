#pragma once

#include <string_view>

#include "import/gltf/json_tree.hpp"

namespace cooker::gltf {

struct Container {
  JsonTree json;
  std::string_view binary_chunk;  ///< Within the bytes that were opened.
};

/// Opens text glTF or a GLB, going by the content.
Container open_container(std::string_view bytes);

}  // namespace cooker::gltf
