#include "pipeline/depfile.hpp"

#include "scene/diagnostics.hpp"

namespace cooker {
namespace {

std::string escaped(const std::filesystem::path& path) {
  const std::string text = to_utf8(path);
  const size_t drive = to_utf8(path.root_name()).size();
  std::string result;
  size_t backslashes = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\n' || c == '\r') fail("{}: a depfile cannot name a path with a line break", shown(path));
    if (c == ' ' || c == '\t' || c == '#' || (c == ':' && i >= drive)) result.append(backslashes + 1, '\\');
    if (c == '$') result += '$';
    result += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return result;
}

}  // namespace

std::string depfile_rule(const std::filesystem::path& target, std::span<const std::filesystem::path> dependencies) {
  std::string rule = escaped(target) + ':';
  for (const std::filesystem::path& dependency : dependencies) rule += " \\\n  " + escaped(dependency);
  return rule + '\n';
}

}  // namespace cooker
