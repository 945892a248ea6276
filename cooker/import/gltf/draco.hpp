#pragma once

#include <map>
#include <string>
#include <vector>

#include "import/gltf/document.hpp"

namespace cooker::gltf {

/// A primitive's KHR_draco_mesh_compression data.
struct DracoGeometry {
  std::vector<uint32_t> triangles;
  /// By attribute name: tightly packed elements of the type that the attribute's accessor states.
  std::map<std::string, std::string> attributes;
};

DracoGeometry decode_draco(const Document& document, const std::string& place, const tinygltf::Primitive& primitive,
                           const Json& compression);

}  // namespace cooker::gltf
