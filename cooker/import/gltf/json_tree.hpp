#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

namespace cooker::gltf {

/// Parsed JSON, read-only and packed. A character with many clips has hundreds of thousands of values, and allocating
/// each on its own took longer than all the rest of importing it.
struct JsonTree {
  enum class Kind : uint8_t { kNull, kBool, kNumber, kString, kArray, kObject };

  struct Range {
    uint32_t first = 0, count = 0;
  };

  struct Item {
    double number = 0;  ///< For a boolean, 0 or 1.
    Range content;      ///< A string's in `characters`; an array's or an object's in `items`.
    Range key;          ///< In `characters`, if it is a member of an object.
    Kind kind = Kind::kNull;
  };

  std::string_view text(Range range) const { return {characters.data() + range.first, range.count}; }

  Item root;
  std::deque<Item> items;
  std::string characters;
};

/// Takes text in any encoding that `decode_text` knows. Throws AssetError.
JsonTree parse_json(std::string_view bytes);

}  // namespace cooker::gltf
