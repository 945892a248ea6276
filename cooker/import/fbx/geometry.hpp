// A Geometry object as the file has it: control points, and faces whose corners refer to them.
#pragma once

#include <span>
#include <vector>

#include <glm/vec3.hpp>

#include "import/fbx/document.hpp"

namespace cooker::fbx {

/// Normals, texture coordinates or colours.
struct Attribute {
  std::string_view name;
  std::vector<float> numbers;     ///< The elements, one after another.
  std::vector<uint32_t> element;  ///< Per corner. Empty if the geometry lacks the attribute.
};

struct Geometry {
  std::vector<glm::vec3> points;
  std::vector<uint32_t> corners;         ///< The control point of each.
  std::vector<uint32_t> face_starts;     ///< The first corner of each face, and then the number of corners.
  std::vector<uint32_t> face_materials;  ///< Positions in the list of the model's materials.
  Attribute normals;                     ///< 3 numbers each.
  std::vector<Attribute> texcoords;      ///< 2 numbers each.
  std::vector<Attribute> colors;         ///< 4 numbers each.
};

/// Reads a mesh, or a line as faces of two corners.
Geometry read_geometry(const Object& source, Budget& budget);

/// Of the box around the points.
double diagonal_of(std::span<const glm::vec3> points);

/// Appends the corners of triangles that cover a face of three or more, and that face the same way.
void triangulate(const Geometry& geometry, size_t face, std::vector<uint32_t>& triangles, Budget& budget);

}  // namespace cooker::fbx
