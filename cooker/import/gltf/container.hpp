#pragma once

#include <string_view>

#include <nlohmann/json.hpp>

namespace cooker::gltf {

struct Container {
  nlohmann::json json;
  std::string_view binary_chunk;  ///< Within the bytes that were opened.
};

/// Opens text glTF or a GLB, going by the content.
Container open_container(std::string_view bytes);

}  // namespace cooker::gltf
