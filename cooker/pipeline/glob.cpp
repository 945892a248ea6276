#include "pipeline/glob.hpp"

#include <algorithm>
#include <vector>

namespace cooker {
namespace {

// On a mismatch only the latest star needs to take one more element, so this is never worse than quadratic.
template <typename Parts, typename Same>
bool matches_parts(const Parts& pattern, const Parts& text, std::string_view star, Same same) {
  size_t p = 0, t = 0, after_star = SIZE_MAX, resume = 0;
  while (t < text.size()) {
    if (p < pattern.size() && pattern[p] == star) {
      after_star = ++p;
      resume = t;
    } else if (p < pattern.size() && same(pattern[p], text[t])) {
      ++p;
      ++t;
    } else if (after_star != SIZE_MAX) {
      p = after_star;
      t = ++resume;
    } else {
      return false;
    }
  }
  while (p < pattern.size() && pattern[p] == star) ++p;
  return p == pattern.size();
}

std::vector<std::string_view> characters(std::string_view text) {
  std::vector<std::string_view> parts;
  for (size_t start = 0, end = 1; start < text.size(); start = end++) {
    while (end < text.size() && (text[end] & 0xC0) == 0x80) ++end;
    parts.push_back(text.substr(start, end - start));
  }
  return parts;
}

std::vector<std::string_view> components(std::string_view path) {
  std::vector<std::string_view> parts;
  while (!path.empty()) {
    const std::string_view part = path.substr(0, path.find_first_of("/\\"));
    if (!part.empty() && part != ".") parts.push_back(part);
    path.remove_prefix(std::min(path.size(), part.size() + 1));
  }
  return parts;
}

}  // namespace

bool matches_name(std::string_view pattern, std::string_view name) {
  return matches_parts(characters(pattern), characters(name), "*",
                       [](std::string_view p, std::string_view c) { return p == "?" || p == c; });
}

bool matches_path(std::string_view pattern, std::string_view path) {
  const std::string folded_pattern = fold_case(pattern), folded_path = fold_case(path);
  std::vector<std::string_view> parts = components(folded_pattern);
  if (parts.empty()) return false;
  if (pattern.find_first_of("/\\") >= pattern.size() - 1) parts.insert(parts.begin(), "**");
  parts.emplace_back("**");
  return matches_parts(parts, components(folded_path), "**", matches_name);
}

std::string fold_case(std::string_view path) {
  std::string folded(path);
  for (char& c : folded) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return folded;
}

}  // namespace cooker
