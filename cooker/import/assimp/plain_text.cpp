#include "import/assimp/plain_text.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include "import/text.hpp"
#include "scene/diagnostics.hpp"

namespace cooker::assimp {
namespace {

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

bool is_text_format(std::string_view extension) {
  static const std::set<std::string_view> kExtensions = {
      ".ac",  ".ac3d", ".acc", ".amf", ".ase",  ".ask", ".bvh", ".csm",     ".dae",     ".dxf",     ".ifc",
      ".irr", ".lws",  ".mtl", ".nff", ".obj",  ".off", ".ply", ".irrmesh", ".md5anim", ".md5mesh", ".material",
      ".raw", ".skin", ".smd", ".stl", ".ogex", ".vta", ".x",   ".shader",  ".x3d",     ".xml"};
  return kExtensions.contains(extension);
}

// These formats have a binary form that starts with text, and need not hold a zero byte.
bool declares_binary(std::string_view extension, std::string_view bytes) {
  if (extension == ".ply") return bytes.substr(0, bytes.find("end_header")).find("format binary") != bytes.npos;
  return extension == ".x" && bytes.starts_with("xof ") && bytes.size() > 12 && bytes.substr(8, 3) != "txt";
}

// Word processors and web pages give no-break spaces. They are left alone in names, which may be those of files.
void space_plainly(std::string& line) {
  std::replace_if(line.begin(), line.end(), is_space, ' ');
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  for (size_t at = line.find(kNoBreakSpace); at != line.npos; at = line.find(kNoBreakSpace, at + 1)) {
    const auto next = static_cast<unsigned char>(line[at + kNoBreakSpace.size()]);
    const bool in_name = at > 0 && line[at - 1] != ' ' && next >= 'A';
    if (!in_name) line.replace(at, kNoBreakSpace.size(), " ");
  }
}

// Assimp skips a vertex unless it counts 3, 4 or 6 numbers, and does not count one that starts with a point.
void append_obj_numbers(std::string_view keyword, std::string_view numbers, size_t line_number, std::string& out) {
  std::vector<std::string_view> words;
  for (std::string_view word = take_word(numbers); !word.empty(); word = take_word(numbers)) words.push_back(word);
  if (keyword == "v") {
    if (words.size() < 3) fail("line {}: a vertex needs 3 numbers, and it has {}", line_number, words.size());
    if (words.size() > 4) words.resize(words.size() == 5 ? 3 : 6);  // Position and colour.
  }
  out += keyword;
  for (const std::string_view word : words) {
    const bool numeric = word.find_first_of("+-.0123456789nNiI") == 0;  // NaN and infinity are refused later.
    if (!numeric) fail("line {}: {} is not a number", line_number, in_quotes(word.substr(0, 40)));
    out += word.starts_with('.') ? " 0" : " ";
    out += word;
  }
}

// Assimp takes the rest of the line for one name. So it is, unless a library's extension ends a word in it.
void append_obj_libraries(std::string_view names, std::string& out) {
  constexpr std::string_view kEnd = ".mtl ";
  for (size_t end = names.find(kEnd); end != names.npos; end = names.find(kEnd)) {
    out += fmt::format("mtllib {}\n", trimmed(names.substr(0, end + kEnd.size())));
    names.remove_prefix(end + kEnd.size());
  }
  out += fmt::format("mtllib {}", trimmed(names));
}

void append_obj_statement(std::string_view line, size_t line_number, std::string& out) {
  std::string_view rest = line;
  const std::string_view keyword = take_word(rest);
  const std::string_view uncommented = trimmed(rest.substr(0, rest.find('#')));
  if (keyword == "v" || keyword == "vt" || keyword == "vn") {
    append_obj_numbers(keyword, uncommented, line_number, out);
  } else if (keyword == "f" || keyword == "l" || keyword == "p") {
    out.append(keyword).append(" ").append(uncommented);
  } else if (keyword == "mtllib") {
    append_obj_libraries(rest.substr(0, rest.find(" #")), out);
  } else if (!keyword.starts_with('#')) {
    out += line;
  }
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view take_word(std::string_view& text) {
  const auto first = std::find_if_not(text.begin(), text.end(), is_space);
  const auto last = std::find_if(first, text.end(), is_space);
  text = {last, text.end()};
  return {first, last};
}

std::optional<std::string> to_plain_text(std::string_view extension, std::string_view bytes) {
  if (!is_text_format(extension) || declares_binary(extension, bytes)) return std::nullopt;
  const std::optional<std::string> text = decode_text(bytes);
  if (!text) return std::nullopt;
  const bool obj = extension == ".obj";
  // Elsewhere an empty line can be a value, as in DXF, or counts towards the line that a message names.
  const bool drops_empty_lines = obj || extension == ".ply" || extension == ".off" || extension == ".stl";
  std::string out, line;
  out.reserve(text->size() + 1);
  size_t line_number = 0;
  const auto finish_line = [&] {
    space_plainly(line);
    const size_t size = out.size();
    if (obj) {
      append_obj_statement(trimmed(line), line_number, out);
    } else {
      out += trimmed(line);
    }
    if (out.size() > size || !drops_empty_lines) out += '\n';
    line.clear();
  };
  for_each_line(*text, [&](std::string_view part) {
    ++line_number;
    line += trimmed(part);
    const bool continued = obj && line.ends_with('\\') && !line.starts_with('#');
    if (!continued) return finish_line();
    line.back() = ' ';
  });
  if (!line.empty()) finish_line();
  return out;
}

}  // namespace cooker::assimp
