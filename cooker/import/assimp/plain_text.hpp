// Assimp's parsers skip a line that starts in a way that they do not expect, and misread what follows without a word.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cooker::assimp {

/// A text file as Assimp can read it: UTF-8 without a mark, and lines that are trimmed, end in LF and hold no tabs.
/// Gives nothing for a binary file. `extension` is in lower case, with its dot. Throws AssetError.
std::optional<std::string> to_plain_text(std::string_view extension, std::string_view bytes);

/// Calls `visit` with each line, without its LF, CR or CRLF.
template <typename Visit>
void for_each_line(std::string_view text, Visit visit) {
  size_t start = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\n' && text[i] != '\r') continue;
    visit(text.substr(start, i - start));
    if (text.substr(i).starts_with("\r\n")) ++i;
    start = i + 1;
  }
  if (start < text.size()) visit(text.substr(start));
}

/// Takes the first word off the text and returns it. Empty if there is none left.
std::string_view take_word(std::string_view& text);

std::string_view trimmed(std::string_view text);

}  // namespace cooker::assimp
