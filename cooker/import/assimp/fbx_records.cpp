#include "import/assimp/fbx_records.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>

#include <zlib.h>

namespace cooker::assimp {
namespace {

template <typename T>
T value_at(std::string_view bytes, size_t offset) {
  T value = 0;
  if (offset + sizeof value <= bytes.size()) std::memcpy(&value, &bytes[offset], sizeof value);
  return value;
}

// A type letter, then the length, the encoding and the size in bytes, then the data.
std::vector<double> binary_array(std::string_view record) {
  constexpr size_t kHeader = 13, kBestDeflateRatio = 1032;
  if (record.size() < kHeader || (record[0] != 'd' && record[0] != 'i')) return {};
  const size_t count = value_at<uint32_t>(record, 1), width = record[0] == 'd' ? 8 : 4;
  const std::string_view stored = record.substr(kHeader, value_at<uint32_t>(record, 9));
  if (count * width > stored.size() * kBestDeflateRatio) return {};
  std::string data(stored);
  if (value_at<uint32_t>(record, 5) != 0) {
    auto size = static_cast<uLongf>(count * width);
    data.resize(size);
    if (uncompress(reinterpret_cast<Bytef*>(data.data()), &size, reinterpret_cast<const Bytef*>(stored.data()),
                   static_cast<uLong>(stored.size())) != Z_OK) {
      return {};
    }
  }
  std::vector<double> numbers(std::min(count, data.size() / width));
  for (size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = width == 8 ? value_at<double>(data, 8 * i) : value_at<int32_t>(data, 4 * i);
  return numbers;
}

// *3 { a: 1,2,3 }
std::vector<double> text_array(std::string_view record) {
  record = record.substr(0, record.find('}'));
  std::vector<double> numbers;
  for (size_t mark = record.find(':'); mark != record.npos; mark = record.find(',', mark + 1)) {
    const size_t start = std::min(record.find_first_not_of(" \t\r\n", mark + 1), record.size());
    std::from_chars(record.data() + start, record.data() + record.size(), numbers.emplace_back());
  }
  return numbers;
}

}  // namespace

std::vector<std::string_view> after_each(std::string_view bytes, std::string_view needle) {
  std::vector<std::string_view> found;
  for (size_t at = bytes.find(needle); at != bytes.npos; at = bytes.find(needle, at + 1))
    found.push_back(bytes.substr(at + needle.size()));
  return found;
}

// A binary record's name follows its length; a text record's starts a line.
std::vector<std::string_view> FbxRecords::named(const std::string& name) const {
  return after_each(bytes, binary ? static_cast<char>(name.size()) + name : '\t' + name + ':');
}

std::vector<std::vector<double>> FbxRecords::arrays(const std::string& name) const {
  const std::vector<std::string_view> records = named(name);
  std::vector<std::vector<double>> result(records.size());
  std::transform(records.begin(), records.end(), result.begin(), binary ? binary_array : text_array);
  return result;
}

}  // namespace cooker::assimp
