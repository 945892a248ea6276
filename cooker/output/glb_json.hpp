// Looks into a glTF document that may have anything in the parts which the importer did not read. A part of the wrong
// type counts as absent. Adding a key to an object moves everything below that object, so pointers must not outlast it.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>

#include <nlohmann/json.hpp>

namespace cooker {

using GltfJson = nlohmann::ordered_json;

/// What the keys lead to, one below the other. Null if it is absent.
inline GltfJson* find_member(GltfJson& owner, std::initializer_list<const char*> keys) {
  GltfJson* member = &owner;
  for (const char* key : keys) {
    const auto found = member->find(key);
    if (found == member->end() || found->is_null()) return nullptr;
    member = &*found;
  }
  return member;
}

/// The elements of the array that the keys lead to.
inline std::span<GltfJson> elements_at(GltfJson& owner, std::initializer_list<const char*> keys) {
  GltfJson* list = find_member(owner, keys);
  if (list == nullptr || !list->is_array()) return {};
  return list->get_ref<GltfJson::array_t&>();
}

/// The text that the keys lead to, or none.
inline std::string text_at(GltfJson& owner, std::initializer_list<const char*> keys) {
  const GltfJson* text = find_member(owner, keys);
  return text != nullptr && text->is_string() ? text->get<std::string>() : std::string();
}

/// The index or size that the keys lead to, which may be written as 3.0.
inline size_t whole_at(GltfJson& owner, std::initializer_list<const char*> keys, size_t absent = SIZE_MAX) {
  const GltfJson* member = find_member(owner, keys);
  if (member == nullptr || !member->is_number()) return absent;
  const auto number = member->get<double>();
  return number >= 0 && number <= UINT32_MAX ? static_cast<size_t>(number) : absent;
}

/// Makes the owner's extras an object, and returns it. Extras of another type move to its "value".
inline GltfJson& extras_of(GltfJson& owner) {
  GltfJson& extras = owner["extras"];
  if (extras.is_null()) extras = GltfJson::object();
  if (!extras.is_object()) extras = GltfJson::object({{"value", std::move(extras)}});
  return extras;
}

}  // namespace cooker
