// Binary FBX. A record is the offset of its end, the count and size of its values, its name, the values, and then its
// children. A header of zeros ends a list of records.
#include "import/fbx/bytes.hpp"
#include "import/fbx/records.hpp"

namespace cooker::fbx {
namespace {

class BinaryParser {
 public:
  BinaryParser(std::string_view bytes, Budget& budget) : bytes_(bytes), budget_(budget) {}

  File parse() {
    constexpr size_t kByteOrderAt = 22;
    take(kByteOrderAt);
    big_endian_ = number<uint8_t>() != 0;
    File file{.version = number<uint32_t>(), .binary = true};
    check_version(file.version);
    wide_ = file.version >= 7500;
    for (Record record; read_record(record, bytes_.size(), 0); record = {})
      file.root.children.push_back(std::move(record));
    return file;
  }

 private:
  std::string_view take(uint64_t size) {
    if (size > bytes_.size() - at_) fail("byte {}: the file is cut short or damaged", at_);
    at_ += size;
    return bytes_.substr(at_ - size, size);
  }

  template <typename T>
  T number() {
    return load<T>(take(sizeof(T)).data(), big_endian_);
  }

  uint64_t header_field() { return wide_ ? number<uint64_t>() : number<uint32_t>(); }

  static Value integer_value(int64_t integer) { return {.integer = integer, .real = static_cast<double>(integer)}; }

  Value read_value() {
    const char type = take(1)[0];
    switch (type) {
      case 'B':
      case 'C':
      case 'Z':
        return integer_value(number<uint8_t>());
      case 'Y':
        return integer_value(number<int16_t>());
      case 'I':
        return integer_value(number<int32_t>());
      case 'L':
        return integer_value(number<int64_t>());
      case 'F':
        return real_value(number<float>());
      case 'D':
        return real_value(number<double>());
      case 'S':
      case 'R':
        return {.kind = Value::Kind::kString, .bytes = take(number<uint32_t>())};
      case 'b':
      case 'c':
      case 'i':
      case 'l':
      case 'f':
      case 'd':
        return read_array_value(type);
      default:
        fail("byte {}: {} is not a type of value; the file is damaged", at_ - 1, in_quotes({&type, 1}));
    }
  }

  Value read_array_value(char element) {
    Value array{.kind = Value::Kind::kBinaryArray, .element = element, .big_endian = big_endian_};
    array.integer = number<uint32_t>();
    const auto encoding = number<uint32_t>();
    if (encoding > 1) fail("byte {}: an array has the unknown encoding {}", at_ - 4, encoding);
    array.deflated = encoding == 1;
    array.bytes = take(number<uint32_t>());
    return array;
  }

  // Returns false at the end of a list.
  bool read_record(Record& record, uint64_t parent_end, int depth) {
    const size_t start = at_;
    const uint64_t end = header_field();
    const uint64_t value_count = header_field();
    const uint64_t value_bytes = header_field();
    record.name = take(number<uint8_t>());
    if (end == 0) return false;
    if (end > parent_end || end < at_ || value_bytes > end - at_ || value_count > value_bytes)
      fail("byte {}: record {} does not fit; the file is cut short or damaged", start, in_quotes(record.name));
    if (depth == kDeepestRecord) fail("byte {}: records are nested more than {} deep", start, kDeepestRecord);
    budget_.spend("its records", kRecordCost * (1 + value_count));

    const uint64_t values_end = at_ + value_bytes;
    record.values.reserve(value_count);
    for (uint64_t i = 0; i < value_count; ++i) record.values.push_back(read_value());
    if (at_ > values_end) fail("byte {}: the values of record {} overrun it", start, in_quotes(record.name));
    at_ = values_end;
    for (Record child; at_ < end && read_record(child, end, depth + 1); child = {})
      record.children.push_back(std::move(child));
    at_ = end;
    return true;
  }

  std::string_view bytes_;
  Budget& budget_;
  size_t at_ = 0;
  bool big_endian_ = false;
  bool wide_ = false;  // Whether the fields of a record's header have 64 bits.
};

}  // namespace

File parse_binary(std::string_view bytes, Budget& budget) { return BinaryParser(bytes, budget).parse(); }

}  // namespace cooker::fbx
