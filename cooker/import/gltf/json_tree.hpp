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
    uint32_t first, count;
  };

  /// Sixteen bytes: a character's tree is the largest thing in its cook.
  struct Item {
    union {
      double number = 0;  ///< For a boolean, 0 or 1.
      Range content;      ///< A string's in `characters`; an array's or an object's in `items`.
    };
    uint32_t key_first = 0;  ///< In `characters`, if it is a member of an object.
    uint16_t key_count = 0;  ///< A longer key, which glTF has no use for, is cut short.
    Kind kind = Kind::kNull;
  };

  std::string_view text(Range range) const { return {characters.data() + range.first, range.count}; }
  std::string_view key(const Item& item) const { return text({item.key_first, item.key_count}); }

  Item root;
  std::deque<Item> items;
  std::string characters;
};

/// Takes text in any encoding that `decode_text` knows. Throws AssetError.
JsonTree parse_json(std::string_view bytes);

}  // namespace cooker::gltf
