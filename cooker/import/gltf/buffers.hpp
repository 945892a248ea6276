#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "import/gltf/value.hpp"
#include "scene/limits.hpp"

namespace cooker::gltf {

struct BufferView {
  std::string_view bytes;
  size_t stride = 0;  ///< Zero if its elements are tightly packed.
};

/// The bytes behind buffer views. A buffer is opened when a view first needs it, so one that holds only images or a
/// fallback for compressed data is never read.
class Buffers {
 public:
  Buffers(const Value& root, std::string_view binary_chunk, std::filesystem::path folder, const Limits& limits);

  /// The view whose index is `reference`, decompressed if it uses meshoptimizer. It lives as long as this object.
  BufferView view(const Value& reference);

  /// Counts numbers that are about to be allocated against the limit.
  void spend(std::string_view place, uint64_t numbers);

  /// The files that were read or looked for.
  const std::vector<std::string>& files() const { return files_; }
  /// The `time_saved` of each, from before it was read.
  const std::vector<std::filesystem::file_time_type>& file_times() const { return file_times_; }

 private:
  void note_file(const std::string& name);
  std::string_view buffer(size_t index);
  std::string_view slice(const Value& range);
  std::string_view bytes_of(size_t view);

  Value buffers_, views_;
  std::string_view binary_chunk_;
  std::filesystem::path folder_;
  const Limits& limits_;
  std::map<size_t, std::string> loaded_;          // By buffer.
  std::map<size_t, std::string> decompressed_;    // By view.
  std::vector<std::optional<BufferView>> known_;  // By view.
  std::vector<std::string> files_;
  std::vector<std::filesystem::file_time_type> file_times_;
  uint64_t spent_ = 0;
};

}  // namespace cooker::gltf
