// How the stages report trouble. They never log: the command line does.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

namespace cooker {

/// One line for a person, like a compiler's: the place, then the cause. A function that is given a path starts the line
/// with it; the caller of any other function does.
class AssetError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <typename... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw AssetError(fmt::format(format, std::forward<Args>(args)...));
}

/// Lines like an AssetError's, about something that was cooked all the same. They never hold a path.
using Warnings = std::vector<std::string>;

/// Gathers the cases of one kind of trouble, so that a file gets one warning for them all.
class Occurrences {
 public:
  /// `size` ranks the cases. Of equals the first is shown.
  void add(std::string description, double size = 0);

  explicit operator bool() const { return count_ > 0; }
  double largest() const { return largest_; }
  /// The description of the largest, and how many others there are.
  std::string text() const;

 private:
  std::string description_;
  double largest_ = 0;
  size_t count_ = 0;
};

/// The text with each byte that is not valid UTF-8 replaced by U+FFFD.
std::string valid_utf8(std::string_view text);

/// Valid UTF-8 on one line: control characters are written as \xNN.
std::string printable(std::string_view text);

/// A name from a file as messages show it: printable, and in double quotes.
std::string in_quotes(std::string_view name);

/// How messages name a part of a file: `mesh "Body"`, or `mesh 3` if it has no name.
std::string label(std::string_view kind, size_t index, std::string_view name);

/// A path as messages show it.
std::string shown(const std::filesystem::path& path);

// Paths are UTF-8 with forward slashes wherever they are text, on every platform.
std::string to_utf8(const std::filesystem::path& path);
std::filesystem::path to_path(std::string_view utf8);

}  // namespace cooker
