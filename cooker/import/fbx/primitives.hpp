#pragma once

#include <span>
#include <vector>

#include "import/fbx/geometry.hpp"
#include "import/fbx/skins.hpp"

namespace cooker::fbx {

/// Makes a geometry's faces into primitives with welded vertices.
class PrimitiveMaker {
 public:
  /// `targets` has offsets per control point. `skinning` may be null.
  PrimitiveMaker(const Geometry& geometry, std::span<const MorphTarget> targets, const Skinning* skinning,
                 std::string place, Budget& budget);

  /// Appends a primitive for each kind that the faces have: triangles, then lines, then points.
  void append(std::span<const uint32_t> faces, uint32_t material, std::vector<Primitive>& primitives);

 private:
  std::vector<uint32_t> distinct_corners(std::vector<uint32_t>& indices);
  Primitive make(Topology topology, std::vector<uint32_t> corners);

  const Geometry& geometry_;
  std::span<const MorphTarget> targets_;
  const Skinning* skinning_;
  std::string place_;
  Budget& budget_;
  std::vector<uint32_t> latest_vertex_;  // Per control point. All kNone between primitives.
};

/// Moves the vertices, and keeps the front of each triangle on its side if the matrix mirrors.
void transform_primitive(const glm::dmat4& matrix, Primitive& primitive);

}  // namespace cooker::fbx
