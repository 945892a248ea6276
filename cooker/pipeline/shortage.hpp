// Running out of memory or threads is the machine's fault and not the file's, and is said so.
#pragma once

#include <exception>

namespace cooker {

inline constexpr const char* kOutOfMemory = "the machine ran out of memory; free some, or lower --threads";
inline constexpr const char* kOutOfThreads =
    "the machine ran out of threads, or of memory for them; lower --threads, or raise its limits";

/// One of those two if that is what the exception means, and otherwise null. It allocates nothing.
const char* shortage_behind(const std::exception& error);

}  // namespace cooker
