#pragma once

#include <cstring>
#include <string>
#include <vector>

#include "import/gltf/document.hpp"

namespace cooker::gltf {

/// A use of an accessor.
struct Source {
  std::string place;  ///< For messages: what the accessor is being read as.
  int accessor = -1;
  /// Tightly packed elements that take the place of the accessor's buffer view, as Draco's do.
  const std::string* decoded = nullptr;
};

/// How many numbers are in one of the accessor's elements.
size_t width_of(const tinygltf::Accessor& accessor);

/// How many bytes one of its numbers takes. Throws AssetError for a type that glTF lacks.
size_t component_size(const std::string& place, int component_type);

/// The accessor's numbers, with sparse values applied and normalised integers scaled. Elements must have `width` each.
std::vector<float> read_floats(const Document& document, const Source& source, size_t width);

/// The same for indices and joints, which must be unsigned integers.
std::vector<uint32_t> read_integers(const Document& document, const Source& source, size_t width);

/// `read_floats` into glm's vectors or matrices.
template <typename T>
std::vector<T> read_elements(const Document& document, const Source& source) {
  constexpr size_t kWidth = sizeof(T) / sizeof(float);
  const std::vector<float> numbers = read_floats(document, source, kWidth);
  std::vector<T> elements(numbers.size() / kWidth);
  if (!numbers.empty())
    std::memcpy(static_cast<void*>(elements.data()), numbers.data(), numbers.size() * sizeof(float));
  return elements;
}

}  // namespace cooker::gltf
