// How the stages report trouble. They never log: the command line does.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cooker {

/// One line for a person, like a compiler's: the place, then the cause. A function that is given a path starts the line
/// with it; the caller of any other function does.
class AssetError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Lines of the same form as an AssetError's, about something that was cooked all the same.
using Warnings = std::vector<std::string>;

/// The text with each byte that is not valid UTF-8 replaced by U+FFFD.
std::string valid_utf8(std::string_view text);

/// Valid UTF-8 on one line: control characters are written as \xNN.
std::string printable(std::string_view text);

/// A name from a file as messages show it: printable, and in double quotes.
std::string in_quotes(std::string_view name);

}  // namespace cooker
