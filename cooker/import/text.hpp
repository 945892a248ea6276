#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cooker {

/// The text without its byte-order mark, and in UTF-8 if it was UTF-16 or UTF-32, marked or not. Other encodings stay
/// as they are. Gives nothing for binary data, which is what holds a zero character anywhere but at its end.
std::optional<std::string> decode_text(std::string_view bytes);

/// Gives nothing if the text is not base64.
std::optional<std::string> decode_base64(std::string_view text);

}  // namespace cooker
