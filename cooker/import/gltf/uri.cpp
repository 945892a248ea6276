#include "import/gltf/uri.hpp"

#include <charconv>
#include <vector>

#include "import/paths.hpp"
#include "import/read_file.hpp"
#include "import/text.hpp"
#include "scene/diagnostics.hpp"

namespace cooker::gltf {
namespace {

bool is_relative_file_name(const std::string& name) {
  return !name.empty() && name[0] != '/' && name.find('\0') == name.npos && valid_utf8(name) == name &&
         !to_path(name).has_root_path();
}

// What the URI may stand for, the likelier first: some exporters write a file's name without escaping its '%'.
std::vector<std::string> file_names(std::string_view uri) {
  std::vector<std::string> names;
  const bool has_scheme = uri.find(':') < uri.find('/');
  for (const std::string& spelling : {decode_percent(uri), std::string(uri)}) {
    std::string name = with_forward_slashes(spelling);
    if (has_scheme || name.starts_with('/')) break;
    if (is_relative_file_name(name)) names.push_back(std::move(name));
  }
  if (names.empty())
    fail("{} is not a relative path; buffers are read from local files only", in_quotes(uri.substr(0, 200)));
  return names;
}

}  // namespace

std::string decode_percent(std::string_view text) {
  std::string result;
  for (size_t i = 0; i < text.size(); ++i) {
    uint8_t byte = 0;
    const char* digits = text.data() + i + 1;
    const bool escape =
        text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    result += escape ? static_cast<char>(byte) : text[i];
    if (escape) i += 2;
  }
  return result;
}

std::string load_uri(std::string_view uri, const std::filesystem::path& folder, uint64_t most_bytes,
                     const std::function<void(const std::string& name)>& on_look) {
  if (uri.starts_with("data:")) {
    const size_t comma = uri.find(',');
    if (comma == uri.npos) fail("its data URI has no comma");
    std::string data = decode_percent(uri.substr(comma + 1));
    if (!uri.substr(0, comma).ends_with(";base64")) return data;
    std::optional<std::string> bytes = decode_base64(data);
    if (!bytes) fail("its data URI is not valid base64");
    return std::move(*bytes);
  }
  const std::vector<std::string> names = file_names(uri);
  std::filesystem::path path = folder / to_path(names[0]);
  for (const std::string& name : names) {
    on_look(name);
    std::error_code error;
    if (!std::filesystem::exists(folder / to_path(name), error)) continue;
    path = folder / to_path(name);
    break;
  }
  return read_asset_file(path, most_bytes);
}

}  // namespace cooker::gltf
