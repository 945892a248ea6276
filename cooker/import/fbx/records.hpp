// FBX's syntax: a tree of named records, each with a list of values. The binary and the text form give the same tree.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "import/fbx/budget.hpp"

namespace cooker::fbx {

/// Strings and arrays point into the file's bytes. An array is decoded only when it is asked for.
struct Value {
  enum class Kind : uint8_t { kNumber, kString, kTextArray, kBinaryArray };
  Kind kind = Kind::kNumber;
  char element = 0;  ///< A binary array's type: b or c (bytes), i, l (32 and 64 bits), f or d (float and double).
  bool deflated = false;
  bool big_endian = false;
  int64_t integer = 0;  ///< A number without its fraction, or an array's declared length.
  double real = 0;
  std::string_view bytes;
};

/// The accessors give zero, or nothing, for what is missing.
struct Record {
  std::string_view name;
  std::vector<Value> values;
  std::vector<Record> children;

  /// The first child of that name, or a record that has no name.
  const Record& operator[](std::string_view child) const;
  bool exists() const { return !name.empty(); }
  bool has_number(size_t i) const { return i < values.size() && values[i].kind == Value::Kind::kNumber; }
  int64_t integer(size_t i = 0) const { return has_number(i) ? values[i].integer : 0; }
  double real(size_t i = 0) const { return has_number(i) ? values[i].real : 0; }
  std::string_view text(size_t i = 0) const;
};

struct File {
  Record root;
  int64_t version = 0;  ///< 7400 is FBX 7.4.
  bool binary = false;
};

inline constexpr std::string_view kBinaryMagic = "Kaydara FBX Binary";

/// Real files nest five or six deep.
inline constexpr int kDeepestRecord = 64;

/// What a record or a value is charged, as numbers: about its size in memory.
inline constexpr uint64_t kRecordCost = 16;

/// Throws AssetError unless this is FBX 7.
void check_version(int64_t version);

File parse_binary(std::string_view bytes, Budget& budget);
File parse_text(std::string_view bytes, Budget& budget);

/// A number from a double, whose integer is zero if it would not fit.
Value real_value(double real);

/// Reads a number from the start of `text` and removes it. Returns false if there is none.
bool take_number(std::string_view& text, Value& value);

/// A record's array, for T of double, float or int64_t. Errors name `place` and the record.
template <typename T>
std::vector<T> read_array(const Record& record, std::string_view place, Budget& budget);

}  // namespace cooker::fbx
