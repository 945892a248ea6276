#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <vector>

#include "import/gltf/document.hpp"

namespace cooker::gltf {

enum class Component : uint16_t {
  kInt8 = 5120,
  kUint8 = 5121,
  kInt16 = 5122,
  kUint16 = 5123,
  kUint32 = 5125,
  kFloat = 5126
};

/// Calls `visit` with a zero of the component's C++ type.
template <typename Visit>
auto with_type_of(Component component, Visit visit) {
  if (component == Component::kInt8) return visit(int8_t{});
  if (component == Component::kUint8) return visit(uint8_t{});
  if (component == Component::kInt16) return visit(int16_t{});
  if (component == Component::kUint16) return visit(uint16_t{});
  if (component == Component::kUint32) return visit(uint32_t{});
  return visit(float{});
}

struct Accessor {
  Value json;
  uint32_t index = 0;
  size_t count = 0;  ///< Of elements.
  size_t width = 0;  ///< Numbers in one element; zero for a type that nothing is read as.
  Component component = Component::kFloat;
  bool normalized = false;
  /// Tightly packed elements that take the place of the buffer view, as Draco's do.
  std::optional<std::string> decoded;
};

/// The accessor whose index is `reference`, which must be present.
Accessor find_accessor(const Document& document, const Value& reference);

// These throw an AssetError that starts with `place` and `use`: "mesh 0" and "NORMAL", say.

/// The accessor's numbers, with sparse values applied and normalised integers scaled. Elements must have `width` each.
std::vector<float> read_floats(const Document& document, std::string_view place, std::string_view use,
                               const Accessor& accessor, size_t width);

/// The same for indices and joints, which must be unsigned integers.
std::vector<uint32_t> read_integers(const Document& document, std::string_view place, std::string_view use,
                                    const Accessor& accessor, size_t width);

/// `read_floats` into glm's vectors or matrices.
template <typename T>
std::vector<T> read_elements(const Document& document, std::string_view place, std::string_view use,
                             const Accessor& accessor) {
  constexpr size_t kWidth = sizeof(T) / sizeof(float);
  const std::vector<float> numbers = read_floats(document, place, use, accessor, kWidth);
  std::vector<T> elements(numbers.size() / kWidth);
  if (!numbers.empty())
    std::memcpy(static_cast<void*>(elements.data()), numbers.data(), numbers.size() * sizeof(float));
  return elements;
}

}  // namespace cooker::gltf
