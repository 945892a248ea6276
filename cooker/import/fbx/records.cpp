#include "import/fbx/records.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include <zlib.h>

#include "import/fbx/bytes.hpp"

namespace cooker::fbx {
namespace {

// Deflate cannot pack more bytes than this into one, so a larger claim is refused before memory is taken for it.
constexpr uint64_t kBestDeflateRatio = 1032;

template <typename T>
T number_as(const Value& value) {
  if constexpr (std::is_integral_v<T>) {
    return value.integer;
  } else {
    return std::abs(value.real) > std::numeric_limits<T>::max() ? std::numeric_limits<T>::infinity()
                                                                : static_cast<T>(value.real);
  }
}

template <typename Stored, typename T>
void convert_elements(std::string_view bytes, bool big_endian, std::vector<T>& numbers) {
  for (size_t i = 0; i < numbers.size(); ++i) {
    const auto stored = load<Stored>(&bytes[i * sizeof(Stored)], big_endian);
    if constexpr (std::is_integral_v<Stored> || std::is_same_v<Stored, T>) {
      numbers[i] = static_cast<T>(stored);
    } else {
      numbers[i] = number_as<T>(real_value(stored));
    }
  }
}

template <typename T>
std::vector<T> decode_binary_array(const Value& array, std::string_view place, Budget& budget) {
  const auto count = static_cast<uint64_t>(array.integer);
  const char type = array.element;
  const uint64_t size = count * (type == 'd' || type == 'l' ? 8 : type == 'f' || type == 'i' ? 4 : 1);
  if (count == 0) return {};
  if (array.deflated ? size > array.bytes.size() * kBestDeflateRatio : size != array.bytes.size())
    fail("{}: {} bytes cannot hold its {} numbers", place, array.bytes.size(), count);
  budget.spend(place, count);

  std::string inflated;
  std::string_view bytes = array.bytes;
  if (array.deflated) {
    check_limit(place, size, std::numeric_limits<uint32_t>::max(), "bytes");  // zlib's sizes, on Windows.
    inflated.resize(size);
    auto written = static_cast<uLongf>(size);
    const int status = uncompress(reinterpret_cast<Bytef*>(inflated.data()), &written,
                                  reinterpret_cast<const Bytef*>(bytes.data()), static_cast<uLong>(bytes.size()));
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK || written != size) fail("{}: its compressed data is damaged", place);
    bytes = inflated;
  }
  std::vector<T> numbers(count);
  switch (type) {
    case 'd':
      convert_elements<double>(bytes, array.big_endian, numbers);
      break;
    case 'f':
      convert_elements<float>(bytes, array.big_endian, numbers);
      break;
    case 'l':
      convert_elements<int64_t>(bytes, array.big_endian, numbers);
      break;
    case 'i':
      convert_elements<int32_t>(bytes, array.big_endian, numbers);
      break;
    default:
      convert_elements<uint8_t>(bytes, array.big_endian, numbers);
  }
  return numbers;
}

template <typename T>
std::vector<T> decode_text_array(const Value& array, std::string_view place, Budget& budget) {
  std::string_view text = array.bytes;
  const auto count = static_cast<uint64_t>(array.integer);
  if (count > text.size()) fail("{}: {} characters cannot hold its {} numbers", place, text.size(), array.integer);
  budget.spend(place, count);
  std::vector<T> numbers;
  numbers.reserve(count);
  while (!text.empty()) {
    if (text[0] == ',' || static_cast<unsigned char>(text[0]) <= ' ') {
      text.remove_prefix(1);
    } else if (text[0] == ';') {
      text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
    } else {
      Value value;
      if (!take_number(text, value)) fail("{}: {} is not a number", place, in_quotes(text.substr(0, 12)));
      if (numbers.size() == count) fail("{}: it has more than the {} numbers that it declares", place, count);
      numbers.push_back(number_as<T>(value));
    }
  }
  if (numbers.size() != count) fail("{}: it has {} of the {} numbers that it declares", place, numbers.size(), count);
  return numbers;
}

}  // namespace

const Record& Record::operator[](std::string_view child) const {
  static const Record kMissing;
  const auto found = std::find_if(children.begin(), children.end(), [&](const Record& r) { return r.name == child; });
  return found == children.end() ? kMissing : *found;
}

std::string_view Record::text(size_t i) const {
  return i < values.size() && values[i].kind == Value::Kind::kString ? values[i].bytes : std::string_view();
}

void check_version(int64_t version) {
  if (version < 7000 || version >= 8000) {
    fail("it is FBX version {}, and Boundsmith reads 7000 to 7999; export it again as FBX 2011 or later, or as glTF",
         version);
  }
}

Value real_value(double real) {
  return {.integer = std::abs(real) < 0x1p63 ? static_cast<int64_t>(real) : 0, .real = real};
}

template <typename T>
std::vector<T> read_array(const Record& record, std::string_view place, Budget& budget) {
  if (record.values.empty()) return {};
  const std::string where = fmt::format("{}, {}", place, record.name);
  const Value& first = record.values[0];
  if (first.kind == Value::Kind::kBinaryArray) return decode_binary_array<T>(first, where, budget);
  if (first.kind == Value::Kind::kTextArray) return decode_text_array<T>(first, where, budget);

  // Some writers list the numbers as plain values, as FBX 6 did.
  budget.spend(where, record.values.size());
  std::vector<T> numbers;
  for (const Value& value : record.values) {
    if (value.kind != Value::Kind::kNumber) fail("{}: it is not an array of numbers", where);
    numbers.push_back(number_as<T>(value));
  }
  return numbers;
}

template std::vector<double> read_array(const Record&, std::string_view, Budget&);
template std::vector<float> read_array(const Record&, std::string_view, Budget&);
template std::vector<int64_t> read_array(const Record&, std::string_view, Budget&);

}  // namespace cooker::fbx
