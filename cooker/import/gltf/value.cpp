#include "import/gltf/value.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include <nlohmann/json.hpp>

#include "scene/diagnostics.hpp"
#include "scene/scene.hpp"

namespace cooker::gltf {

Value Value::child(const nlohmann::json& json, Step step) const {
  assert(depth_ < steps_.size());  // The reader decides how deep it goes, not the file.
  Value result = *this;
  result.json_ = &json;
  result.steps_[result.depth_++] = step;
  return result;
}

void Value::expect(bool holds, std::string_view what) const {
  if (!holds) fail("{}: it must be {}", path(), what);
}

std::string Value::path() const {
  std::string text;
  for (size_t i = 0; i < depth_; ++i) {
    const Step& step = steps_[i];
    text += step.key == nullptr ? fmt::format("[{}]", step.index) : (i == 0 ? "" : ".") + printable(step.key);
  }
  return depth_ == 0 ? "the JSON" : text;
}

Value Value::operator[](std::string_view key) const {
  if (json_ == nullptr) return {};
  expect(json_->is_object(), "an object");
  // Objects have few members, and most keys differ in length, so this beats a search of the tree.
  const auto& members = json_->get_ref<const nlohmann::json::object_t&>();
  constexpr size_t kFew = 16;
  const auto found = members.size() > kFew ? members.find(std::string(key))
                                           : std::find_if(members.begin(), members.end(),
                                                          [&](const auto& member) { return member.first == key; });
  if (found == members.end() || found->second.is_null()) return {};
  return child(found->second, {found->first.c_str(), 0});
}

Value Value::required(std::string_view key) const {
  Value member = (*this)[key];
  if (!member) fail("{}: \"{}\" is missing", path(), key);
  return member;
}

std::vector<std::string_view> Value::keys() const {
  std::vector<std::string_view> names;
  if (json_ == nullptr) return names;
  expect(json_->is_object(), "an object");
  for (const auto& [key, member] : json_->get_ref<const nlohmann::json::object_t&>()) {
    if (!member.is_null()) names.emplace_back(key);
  }
  return names;
}

size_t Value::size() const {
  if (json_ == nullptr) return 0;
  expect(json_->is_array(), "an array");
  return json_->size();
}

Value Value::at(size_t index) const {
  assert(index < size());
  return child((*json_)[index], {nullptr, index});
}

std::vector<Value> Value::elements() const {
  std::vector<Value> all(size());
  for (size_t i = 0; i < all.size(); ++i) all[i] = at(i);
  return all;
}

std::vector<double> Value::numbers(size_t count) const {
  std::vector<double> all(size());
  if (json_ != nullptr && count != 0 && all.size() != count) fail("{}: it must have {} numbers", path(), count);
  for (size_t i = 0; i < all.size(); ++i) all[i] = at(i).number();
  return all;
}

bool Value::flag() const {
  if (json_ == nullptr) return false;
  expect(json_->is_boolean(), "true or false");
  return json_->get<bool>();
}

double Value::number(double absent) const {
  if (json_ == nullptr) return absent;
  expect(json_->is_number(), "a number");
  return json_->get<double>();
}

uint32_t Value::whole(uint32_t absent) const {
  if (json_ == nullptr) return absent;
  const double value = json_->is_number() ? json_->get<double>() : -1;
  expect(value >= 0 && value <= UINT32_MAX && value == std::floor(value), "a whole number from 0 to 2^32 - 1");
  return static_cast<uint32_t>(value);
}

uint32_t Value::index_into(const Value& list, std::string_view list_name) const {
  if (json_ == nullptr) return kNone;
  const uint32_t index = whole();
  if (index >= list.size()) fail("{}: {} is out of range ({} {})", path(), index, list.size(), list_name);
  return index;
}

std::string_view Value::text(std::string_view absent) const {
  if (json_ == nullptr) return absent;
  expect(json_->is_string(), "a string");
  return json_->get_ref<const std::string&>();
}

std::string Value::name() const {
  const Value member = (*this)["name"];
  return member && member.json_->is_string() ? std::string(member.text()) : std::string();
}

}  // namespace cooker::gltf
