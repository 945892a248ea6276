#include "import/gltf/json_tree.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include <nlohmann/json.hpp>

#include "import/text.hpp"
#include "scene/diagnostics.hpp"
#include "scene/limits.hpp"

namespace cooker::gltf {
namespace {

// Receives the parser's events. A container's children wait in `open_` until it ends, and then move to the tree
// together.
class TreeBuilder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  using Kind = JsonTree::Kind;

  // No string is longer than it was written. Memory that is reserved but not used costs nothing.
  explicit TreeBuilder(size_t text_size) { tree_.characters.reserve(text_size); }

  JsonTree finish() {
    tree_.root = open_.front();
    return std::move(tree_);
  }

  bool null() override { return add({}); }
  bool boolean(bool value) override { return add({.number = value ? 1.0 : 0.0, .kind = Kind::kBool}); }
  bool number_integer(int64_t value) override { return add_number(static_cast<double>(value)); }
  bool number_unsigned(uint64_t value) override { return add_number(static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*text*/) override { return add_number(value); }
  bool string(std::string& value) override { return add({.content = store(value), .kind = Kind::kString}); }
  bool binary(binary_t& /*value*/) override { return null(); }  // Text has none.
  bool start_object(size_t /*size*/) override { return start(Kind::kObject); }
  bool start_array(size_t /*size*/) override { return start(Kind::kArray); }
  bool end_object() override { return end(); }
  bool end_array() override { return end(); }

  bool key(std::string& value) override {
    // A few dozen keys make up most of the text, so each is stored once, as far as a small table remembers.
    JsonTree::Range& known = known_keys_[std::hash<std::string>()(value) % known_keys_.size()];
    if (tree_.text(known) != value) known = store(value);
    next_key_ = known;
    return true;
  }

  bool parse_error(size_t /*position*/, const std::string& /*token*/, const nlohmann::json::exception& error) override {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(' ') + 1);            // The library's own error id.
    cause = cause.substr(0, cause.find("; last read"));  // What follows can be megabytes of base64.
    fail("the JSON is invalid or truncated: {}", printable(cause.substr(0, 200)));
  }

 private:
  JsonTree::Range store(const std::string& text) {
    const JsonTree::Range range{static_cast<uint32_t>(tree_.characters.size()), static_cast<uint32_t>(text.size())};
    tree_.characters += text;
    return range;
  }

  bool add(JsonTree::Item item) {
    item.key_first = next_key_.first;
    item.key_count = static_cast<uint16_t>(std::min<uint32_t>(next_key_.count, UINT16_MAX));
    open_.push_back(item);
    return true;
  }

  bool add_number(double value) { return add({.number = value, .kind = Kind::kNumber}); }

  bool start(Kind kind) {
    constexpr size_t kDeepest = 128;
    if (containers_.size() == kDeepest) fail("the JSON is nested more than {} deep", kDeepest);
    containers_.push_back(open_.size());
    return add({.content = {}, .kind = kind});
  }

  bool end() {
    const auto container = open_.begin() + static_cast<std::ptrdiff_t>(containers_.back());
    const auto children = container + 1;
    container->content = {static_cast<uint32_t>(tree_.items.size()), static_cast<uint32_t>(open_.end() - children)};
    tree_.items.insert(tree_.items.end(), children, open_.end());
    open_.erase(children, open_.end());
    containers_.pop_back();
    return true;
  }

  JsonTree tree_;
  std::vector<JsonTree::Item> open_;
  std::vector<size_t> containers_;  // Positions in `open_`, outermost first.
  JsonTree::Range next_key_{};
  std::array<JsonTree::Range, 1024> known_keys_{};
};

// Whether decoding would change nothing. It has no early exit, so that compilers vectorise it.
bool is_plain_ascii(std::string_view bytes) {
  constexpr uint8_t kEndOfFile = 0x1A;
  uint8_t others = 0;
  for (const char c : bytes) {
    const auto byte = static_cast<uint8_t>(c);
    others |= static_cast<uint8_t>(byte == 0 || byte == kEndOfFile || byte > 0x7F ? 1 : 0);
  }
  return others == 0;
}

JsonTree parse_utf8(std::string_view text) {
  check_limit("the JSON", text.size(), UINT32_MAX, "bytes");  // So every Range fits.
  TreeBuilder builder(text.size());
  nlohmann::json::sax_parse(text.data(), text.data() + text.size(), &builder);
  return builder.finish();
}

}  // namespace

JsonTree parse_json(std::string_view bytes) {
  if (is_plain_ascii(bytes)) return parse_utf8(bytes);
  const std::optional<std::string> text = decode_text(bytes);
  if (!text) fail("the JSON is invalid: it holds binary data");
  return parse_utf8(valid_utf8(*text));  // Old exporters write names in a local code page.
}

}  // namespace cooker::gltf
