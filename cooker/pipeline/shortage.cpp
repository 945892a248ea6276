#include "pipeline/shortage.hpp"

#include <new>
#include <string_view>
#include <system_error>

namespace cooker {

const char* shortage_behind(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return kOutOfMemory;
  if (const auto* system = dynamic_cast<const std::system_error*>(&error)) {
    if (system->code() == std::errc::not_enough_memory) return kOutOfMemory;
    if (system->code() == std::errc::resource_unavailable_try_again) return kOutOfThreads;
  }
  // oneTBB throws a plain runtime_error that names the call.
  const std::string_view text = error.what();
  if (text.starts_with("pthread_create") || text.starts_with("thread_monitor::launch")) return kOutOfThreads;
  return nullptr;
}

}  // namespace cooker
