#pragma once

#include <string_view>

#include <nlohmann/json.hpp>

namespace cooker::gltf {

using Json = nlohmann::json;

struct Container {
  Json json;
  std::string_view binary_chunk;  ///< Within the bytes that were opened.
};

/// Opens text glTF or a GLB, going by the content.
Container open_container(std::string_view bytes);

/// The member, or null if `object` lacks it or is no object.
const Json& member(const Json& object, const char* key);

inline const Json& extension(const Json& object, const char* name) {
  return member(member(object, "extensions"), name);
}

}  // namespace cooker::gltf
