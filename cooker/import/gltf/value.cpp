#include "import/gltf/value.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker::gltf {

Value Value::child(uint32_t position) const {
  assert(depth_ < steps_.size());  // The reader decides how deep it goes, not the file.
  Value result = *this;
  result.item_ = &tree_->items[item_->content.first + position];
  result.steps_[result.depth_++] = position;
  return result;
}

void Value::expect(Kind kind, std::string_view what) const {
  if (item_->kind != kind) fail("{}: it must be {}", path(), what);
}

std::string Value::path() const {
  if (depth_ == 0) return "the JSON";
  std::string text;
  const JsonTree::Item* item = &tree_->root;
  for (uint32_t i = 0; i < depth_; ++i) {
    const bool in_array = item->kind == Kind::kArray;
    item = &tree_->items[item->content.first + steps_[i]];
    text += in_array ? fmt::format("[{}]", steps_[i]) : (i == 0 ? "" : ".") + printable(tree_->key(*item));
  }
  return text;
}

Value Value::operator[](std::string_view key) const {
  if (item_ == nullptr) return {};
  expect(Kind::kObject, "an object");
  // Of members with one key the last counts, as in JavaScript.
  for (uint32_t position = item_->content.count; position-- > 0;) {
    const JsonTree::Item& member = tree_->items[item_->content.first + position];
    if (tree_->key(member) == key) return member.kind == Kind::kNull ? Value() : child(position);
  }
  return {};
}

Value Value::required(std::string_view key) const {
  Value member = (*this)[key];
  if (!member) fail("{}: \"{}\" is missing", path(), key);
  return member;
}

std::vector<std::string_view> Value::keys() const {
  std::vector<std::string_view> names;
  if (item_ == nullptr) return names;
  expect(Kind::kObject, "an object");
  for (uint32_t position = 0; position < item_->content.count; ++position)
    names.push_back(tree_->key(*child(position).item_));
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  std::erase_if(names, [&](std::string_view key) { return !(*this)[key]; });
  return names;
}

size_t Value::size() const {
  if (item_ == nullptr) return 0;
  expect(Kind::kArray, "an array");
  return item_->content.count;
}

Value Value::at(size_t index) const {
  assert(index < size());
  return child(static_cast<uint32_t>(index));
}

std::vector<Value> Value::elements() const {
  std::vector<Value> all(size());
  for (size_t i = 0; i < all.size(); ++i) all[i] = at(i);
  return all;
}

std::vector<double> Value::numbers(size_t count) const {
  std::vector<double> all(size());
  if (item_ != nullptr && count != 0 && all.size() != count) fail("{}: it must have {} numbers", path(), count);
  for (size_t i = 0; i < all.size(); ++i) all[i] = at(i).number();
  return all;
}

bool Value::flag() const {
  if (item_ == nullptr) return false;
  expect(Kind::kBool, "true or false");
  return item_->number != 0;
}

double Value::number(double absent) const {
  if (item_ == nullptr) return absent;
  expect(Kind::kNumber, "a number");
  return item_->number;
}

uint32_t Value::whole(uint32_t absent) const {
  if (item_ == nullptr) return absent;
  const double value = item_->kind == Kind::kNumber ? item_->number : -1;
  if (value < 0 || value > UINT32_MAX || value != std::floor(value))
    fail("{}: it must be a whole number from 0 to 2^32 - 1", path());
  return static_cast<uint32_t>(value);
}

uint32_t Value::index_into(const Value& list, std::string_view list_name) const {
  if (item_ == nullptr) return kNone;
  const uint32_t index = whole();
  if (index >= list.size()) fail("{}: {} is out of range ({} {})", path(), index, list.size(), list_name);
  return index;
}

std::string_view Value::text(std::string_view absent) const {
  if (item_ == nullptr) return absent;
  expect(Kind::kString, "a string");
  return tree_->text(item_->content);
}

std::string Value::name() const {
  const Value member = (*this)["name"];
  return member && member.item_->kind == Kind::kString ? std::string(member.text()) : std::string();
}

}  // namespace cooker::gltf
