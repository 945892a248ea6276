#include "cli/process.hpp"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <mutex>

#ifndef _WIN32
#include <fcntl.h>
#include <unistd.h>
#endif

#include "cli/arguments.hpp"
#include "pipeline/shortage.hpp"

namespace cooker {
namespace {

std::terminate_handler default_terminate = nullptr;

// oneTBB's workers start one another, and nothing of ours can catch what they throw when that fails.
[[noreturn]] void on_terminate() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::exception& error) {
    exit_if_shortage(error);
  }
  if (default_terminate != nullptr) default_terminate();
  std::abort();
}

#ifndef _WIN32
// Otherwise the next file or pipe takes the free number: libuv aborts on closing it, or the log lands in an output.
void fill_closed_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // It gets the lowest free number, which is this one. Being read-only, a closed output still fails its writes.
    if (fcntl(descriptor, F_GETFD) == -1) open("/dev/null", O_RDONLY);
  }
}

// libuv learns of a child's end by this signal alone.
void unblock_child_signal() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  sigprocmask(SIG_UNBLOCK, &signals, nullptr);
}
#endif

}  // namespace

void prepare_process() {
  default_terminate = std::set_terminate(on_terminate);
#ifndef _WIN32
  std::signal(SIGXFSZ, SIG_IGN);  // A file-size limit then fails one write, as a full disk does.
  fill_closed_descriptors();
  unblock_child_signal();
#endif
}

void exit_if_shortage(const std::exception& error) {
  const char* shortage = shortage_behind(error);
  if (shortage == nullptr) return;
  static std::mutex first_to_fail;  // Several threads run short at once, and one line is enough.
  const std::lock_guard lock(first_to_fail);
  std::fprintf(stderr, "error: %s\n", shortage);
  std::_Exit(kExitFailed);
}

}  // namespace cooker
