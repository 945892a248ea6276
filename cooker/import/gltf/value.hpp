#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "import/gltf/json_tree.hpp"

namespace cooker::gltf {

/// A part of the file's JSON, which may be absent. Its type is checked when it is read, so a fault in a part that is
/// never read refuses nothing. A wrong type throws an AssetError that gives the path, such as `nodes[3].mesh`.
class Value {
 public:
  Value() = default;
  explicit Value(const JsonTree& tree) : tree_(&tree), item_(&tree.root) {}

  /// Whether it is present.
  explicit operator bool() const { return item_ != nullptr; }

  // Objects. An absent one has no members, and a member that is null is absent.
  Value operator[](std::string_view key) const;
  Value required(std::string_view key) const;
  Value extension(std::string_view name) const { return (*this)["extensions"][name]; }
  std::vector<std::string_view> keys() const;

  // Arrays. An absent one is empty.
  size_t size() const;
  Value at(size_t index) const;
  std::vector<Value> elements() const;
  /// Unless it is absent it must have `count` numbers, if that is not zero.
  std::vector<double> numbers(size_t count = 0) const;

  bool flag() const;
  double number(double absent = 0) const;
  /// From 0 to 2^32 - 1. It may be written as 3.0.
  uint32_t whole(uint32_t absent = 0) const;
  /// A position in `list`, or kNone if absent.
  uint32_t index_into(const Value& list, std::string_view list_name) const;
  std::string_view text(std::string_view absent = {}) const;
  /// The member "name", or nothing if that is no string.
  std::string name() const;

  std::string path() const;

 private:
  using Kind = JsonTree::Kind;

  Value child(uint32_t position) const;
  void expect(Kind kind, std::string_view what) const;

  const JsonTree* tree_ = nullptr;
  const JsonTree::Item* item_ = nullptr;
  // The way from the root: at each step, the position among the children. It becomes text only for a message.
  std::array<uint32_t, 10> steps_{};
  uint32_t depth_ = 0;
};

}  // namespace cooker::gltf
