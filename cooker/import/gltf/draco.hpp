#pragma once

#include <memory>
#include <string>
#include <vector>

#include "import/gltf/accessors.hpp"

namespace draco {
class Mesh;
}

namespace cooker::gltf {

/// A primitive's KHR_draco_mesh_compression data.
class DracoMesh {
 public:
  DracoMesh(const Document& document, std::string place, const Value& compression);
  ~DracoMesh();

  std::vector<uint32_t> triangles() const;

  /// If the attribute is compressed, gives the accessor its elements and their count. Encoders split vertices along
  /// seams and leave the accessors' counts as they were, so engines go by the Draco data.
  void supply(std::string_view attribute_name, Accessor& accessor) const;

 private:
  const Document& document_;
  std::string place_;
  Value ids_;
  std::unique_ptr<draco::Mesh> mesh_;
};

}  // namespace cooker::gltf
