#pragma once

#include "import/gltf/document.hpp"

namespace cooker::gltf {

/// The file's materials. One whose transmission a clip animates is transmissive.
std::vector<Material> read_materials(const Document& document);

/// The material of a primitive, or kNone. An engine may switch to any variant, so where one of those sets a flag that
/// the default does not, a material with every such flag is added.
uint32_t material_of(const Document& document, const Value& primitive, std::vector<Material>& materials);

}  // namespace cooker::gltf
