// FBX as text: `Name: value, value { children }`, with arrays as `*3 { a: 1,2,3 }` and comments after a semicolon.
#include <algorithm>
#include <charconv>
#include <limits>

#include "import/fbx/records.hpp"

namespace cooker::fbx {
namespace {

bool ends_word(char c) {
  return static_cast<unsigned char>(c) <= ' ' || c == ',' || c == ':' || c == '{' || c == '}' || c == '"' || c == ';';
}

std::string_view first_word(std::string_view text) {
  return text.substr(0, static_cast<size_t>(std::find_if(text.begin(), text.end(), ends_word) - text.begin()));
}

class TextParser {
 public:
  TextParser(std::string_view text, Budget& budget) : text_(text), rest_(text), budget_(budget) {}

  File parse() {
    File file;
    while (skip_blanks()) {
      const Record& record = file.root.children.emplace_back(read_record(0));
      // Checked at once, since older versions differ in syntax too.
      if (record.name == "FBXHeaderExtension" && record["FBXVersion"].exists()) {
        file.version = record["FBXVersion"].integer();
        check_version(file.version);
      }
    }
    if (file.version == 0) fail("it has no FBXVersion, so it is not FBX 7; export it again as FBX 2011 or later");
    return file;
  }

 private:
  [[noreturn]] void stop(std::string_view cause) const {
    const std::string_view before = text_.substr(0, text_.size() - rest_.size());
    fail("line {}: {}", 1 + std::count(before.begin(), before.end(), '\n'), cause);
  }

  // Returns whether any text is left.
  bool skip_blanks() {
    while (!rest_.empty()) {
      if (rest_[0] == ';') {
        rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
      } else if (static_cast<unsigned char>(rest_[0]) <= ' ') {
        rest_.remove_prefix(1);
      } else {
        return true;
      }
    }
    return false;
  }

  bool accept(char c) {
    if (!skip_blanks() || rest_[0] != c) return false;
    rest_.remove_prefix(1);
    return true;
  }

  // Takes the text before `last`, and drops `last`.
  std::string_view take_until(char last, std::string_view what) {
    const size_t size = rest_.find(last);
    if (size == rest_.npos) stop(fmt::format("{} never ends; the file is cut short", what));
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size + 1);
    return taken;
  }

  Value read_array_value() {
    Value array;
    if (!take_number(rest_, array) || !accept('{')) stop("an array must start as *LENGTH {");
    if (accept('a') && !accept(':')) stop("an array's numbers must follow a:");
    array.kind = Value::Kind::kTextArray;
    array.bytes = take_until('}', "an array");
    return array;
  }

  // Returns false if something else comes next, such as the name of the next record.
  bool read_value(Value& value) {
    if (accept('"')) {
      value = {.kind = Value::Kind::kString, .bytes = take_until('"', "a string")};
      return true;
    }
    if (accept('*')) {
      value = read_array_value();
      return true;
    }
    const std::string_view word = first_word(rest_);
    if (word.empty() || rest_.substr(word.size()).starts_with(':')) return false;
    if (take_number(rest_, value)) return true;
    // A bare letter is what the binary form stores as a byte.
    value = word.size() == 1 ? real_value(static_cast<unsigned char>(word[0]))
                             : Value{.kind = Value::Kind::kString, .bytes = word};
    rest_.remove_prefix(word.size());
    return true;
  }

  Record read_record(int depth) {
    if (depth == kDeepestRecord) stop(fmt::format("records are nested more than {} deep", kDeepestRecord));
    Record record{.name = first_word(rest_)};
    if (record.name.size() == rest_.size()) stop("the file is cut short, or is not FBX");
    if (record.name.empty() || !rest_.substr(record.name.size()).starts_with(':'))
      stop(fmt::format("{} is not the start of an FBX record", in_quotes(rest_.substr(0, 16))));
    rest_.remove_prefix(record.name.size() + 1);
    budget_.spend("its records", kRecordCost);
    do {
      if (Value value; read_value(value)) {
        budget_.spend("its records", kRecordCost);
        record.values.push_back(value);
      }
    } while (accept(','));
    const bool opens = accept('{');
    if (!opens && rest_.empty() && record.values.empty()) stop("the file is cut short");
    if (!opens) return record;
    while (!accept('}')) {
      if (rest_.empty()) stop(fmt::format("record {} never ends; the file is cut short", in_quotes(record.name)));
      record.children.push_back(read_record(depth + 1));
    }
    return record;
  }

  std::string_view text_;
  std::string_view rest_;
  Budget& budget_;
};

}  // namespace

bool take_number(std::string_view& text, Value& value) {
  const std::string_view word = first_word(text);
  const char* first = word.data() + (word.starts_with('+') ? 1 : 0);
  const char* last = word.data() + word.size();
  if (first == last) return false;
  int64_t integer = 0;
  double real = 0;
  // Ids and times need all 64 bits, which a double does not have.
  if (const auto whole = std::from_chars(first, last, integer); whole.ptr == last && whole.ec == std::errc()) {
    value = {.integer = integer, .real = static_cast<double>(integer)};
  } else if (const auto parsed = std::from_chars(first, last, real); parsed.ptr == last) {
    const bool overflows = parsed.ec != std::errc() && word.find("e-") == word.npos && word.find("E-") == word.npos;
    value = real_value(overflows ? std::numeric_limits<double>::infinity() : real);
  } else if (parsed.ptr != first && *parsed.ptr == '#') {  // Old Windows programs print 1.#INF and -1.#IND.
    value = real_value(std::numeric_limits<double>::quiet_NaN());
  } else {
    return false;
  }
  text.remove_prefix(word.size());
  return true;
}

File parse_text(std::string_view bytes, Budget& budget) { return TextParser(bytes, budget).parse(); }

}  // namespace cooker::fbx
