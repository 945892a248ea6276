#include "pipeline/child_import.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <new>
#include <system_error>
#include <thread>

#include <fmt/format.h>
#include <uv.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "import/import.hpp"
#include "pipeline/scene_codec.hpp"
#include "pipeline/shortage.hpp"

namespace cooker {
namespace {

namespace fs = std::filesystem;

// Some of Assimp's readers print, so the reply has a pipe of its own. Its first byte says what follows.
constexpr int kReplyDescriptor = 3;
constexpr char kScene = 'S', kError = 'E';

// The parent holds the other end of the child's standard input and never writes, so a read returns when it is gone.
constexpr int kLifelineDescriptor = 0;

constexpr int kExitOutOfMemory = 71;  // EX_OSERR. Saying more would take memory.
constexpr int kExitNotLoaded = 127;   // The dynamic loader's, as when it has no room for a library.

struct Child {
  uv_process_t process{};
  uv_pipe_t pipe{}, lifeline{};
  uv_timer_t timer{};
  std::vector<char> chunk = std::vector<char>(1 << 16);
  std::string reply;
  bool timed_out = false;
  bool reply_too_large = false;  // For this process's memory.
  int64_t exit_code = 0;
  int signal = 0;
};

template <typename Handle>
Child& child_of(Handle* handle) {
  return *static_cast<Child*>(handle->loop->data);
}

template <typename Handle>
void close(Handle* handle) {
  auto* base = reinterpret_cast<uv_handle_t*>(handle);
  if (uv_is_closing(base) == 0) uv_close(base, nullptr);
}

void on_exit(uv_process_t* process, int64_t exit_code, int signal) {
  Child& child = child_of(process);
  child.exit_code = exit_code;
  child.signal = signal;
  close(process);
  close(&child.lifeline);
  close(&child.timer);
}

void stop(Child& child) {
  if (uv_is_closing(reinterpret_cast<uv_handle_t*>(&child.process)) == 0) uv_process_kill(&child.process, SIGKILL);
  close(&child.pipe);
}

void on_timeout(uv_timer_t* timer) {
  Child& child = child_of(timer);
  child.timed_out = true;
  stop(child);
}

void lend_buffer(uv_handle_t* handle, size_t /*suggested*/, uv_buf_t* buffer) {
  std::vector<char>& chunk = child_of(handle).chunk;
  *buffer = uv_buf_init(chunk.data(), static_cast<unsigned>(chunk.size()));
}

void on_read(uv_stream_t* stream, ssize_t size, const uv_buf_t* buffer) {
  if (size < 0) return close(stream);
  Child& child = child_of(stream);
  try {
    child.reply.append(buffer->base, static_cast<size_t>(size));
  } catch (const std::bad_alloc&) {  // It must not pass through libuv, which is C.
    child.reply_too_large = true;
    stop(child);
  }
}

// Returns libuv's error if the child could not be started.
int run(std::array<std::string, 3> arguments, double timeout_seconds, Child& child) {
  uv_loop_t loop;
  if (const int error = uv_loop_init(&loop); error != 0) return error;
  loop.data = &child;
  uv_pipe_init(&loop, &child.pipe, 0);
  uv_pipe_init(&loop, &child.lifeline, 0);
  uv_timer_init(&loop, &child.timer);

  std::array<uv_stdio_container_t, kReplyDescriptor + 1> descriptors{};  // Zero is UV_IGNORE.
  descriptors.back().flags = static_cast<uv_stdio_flags>(UV_CREATE_PIPE | UV_WRITABLE_PIPE);
  descriptors.back().data.stream = reinterpret_cast<uv_stream_t*>(&child.pipe);
  descriptors[kLifelineDescriptor].flags = static_cast<uv_stdio_flags>(UV_CREATE_PIPE | UV_READABLE_PIPE);
  descriptors[kLifelineDescriptor].data.stream = reinterpret_cast<uv_stream_t*>(&child.lifeline);
  std::array<char*, 4> argv = {arguments[0].data(), arguments[1].data(), arguments[2].data(), nullptr};
  const uv_process_options_t options = {.exit_cb = on_exit,
                                        .file = argv[0],
                                        .args = argv.data(),
                                        .flags = UV_PROCESS_WINDOWS_HIDE,
                                        .stdio_count = static_cast<int>(descriptors.size()),
                                        .stdio = descriptors.data()};
  const int error = uv_spawn(&loop, &child.process, &options);
  if (error == 0) {
    uv_read_start(descriptors.back().data.stream, lend_buffer, on_read);
    uv_timer_start(&child.timer, on_timeout, static_cast<uint64_t>(1000 * timeout_seconds), 0);
  } else {
    close(&child.process);
    close(&child.pipe);
    close(&child.lifeline);
    close(&child.timer);
  }
  uv_run(&loop, UV_RUN_DEFAULT);
  uv_loop_close(&loop);
  return error;
}

bool send(std::string bytes) {
  for (size_t sent = 0; sent < bytes.size();) {
    const uv_buf_t buffer =
        uv_buf_init(&bytes[sent], static_cast<unsigned>(std::min<size_t>(bytes.size() - sent, 1 << 24)));
    uv_fs_t request;
    const int written = uv_fs_write(nullptr, &request, kReplyDescriptor, &buffer, 1, -1, nullptr);
    uv_fs_req_cleanup(&request);
    if (written <= 0) return false;
    sent += static_cast<size_t>(written);
  }
  return true;
}

// A parent that was killed can no longer stop a child that hangs, and has no use for one that does not.
void end_with_parent() {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);  // It needs no thread, but misses a parent that has already gone.
#endif
  try {
    std::thread([] {
      char byte = 0;
      const uv_buf_t buffer = uv_buf_init(&byte, 1);
      uv_fs_t request;
      uv_fs_read(nullptr, &request, kLifelineDescriptor, &buffer, 1, -1, nullptr);
      std::_Exit(1);
    }).detach();
  } catch (const std::system_error&) {
    return;  // There is no thread to spare, and the import needs none.
  }
}

[[noreturn]] void exit_out_of_memory() { std::_Exit(kExitOutOfMemory); }

}  // namespace

Imported import_isolated(const fs::path& path, const Isolation& isolation) {
  if (isolation.worker.empty() || !needs_assimp(path)) return import_file(path);
  Child child;
  const int error = run({to_utf8(isolation.worker), kImportCommand, to_utf8(path)}, isolation.timeout_seconds, child);
  if (error == UV_EAGAIN) fail("{}: {}", shown(path), kOutOfThreads);  // Processes and threads share their limits.
  if (error == UV_ENOMEM || child.reply_too_large || child.exit_code == kExitOutOfMemory)
    fail("{}: {}", shown(path), kOutOfMemory);
  if (error != 0 || child.exit_code == kExitNotLoaded) {
    fail("{}: cannot start a process to import it: {}", shown(path),
         error != 0 ? uv_strerror(error) : "its libraries did not load, perhaps for lack of memory");
  }
  if (child.timed_out)
    fail("{}: Assimp did not finish reading it in {} s; if it is only large, raise --import-timeout", shown(path),
         isolation.timeout_seconds);
  if (child.signal == SIGKILL)
    fail("{}: its import was killed from outside, most likely because {}", shown(path), kOutOfMemory);
  if (child.signal != 0 || child.exit_code != 0 || child.reply.empty()) {
    fail("{}: Assimp crashed while reading it ({}); the file may be damaged", shown(path),
         child.signal != 0 ? fmt::format("signal {}", child.signal) : fmt::format("exit code {}", child.exit_code));
  }
  if (child.reply[0] == kError) throw AssetError(child.reply.substr(1));
  return decode(std::string_view(child.reply).substr(1));
}

int serve_import(const fs::path& path) {
  // Assimp would catch bad_alloc, and report it as a fault in the file.
  std::set_new_handler(exit_out_of_memory);
  end_with_parent();
  errno = 0;
  try {
    std::string scene = encode(import_file(path));
    return send({kScene}) && send(std::move(scene)) ? 0 : 1;
  } catch (const AssetError& error) {
    if (errno == ENOMEM) return kExitOutOfMemory;  // Its XML and zip readers call malloc, and then blame the file too.
    return send(kError + std::string(error.what())) ? 0 : 1;
  }
}

fs::path own_executable() {
  std::string path(1 << 15, '\0');
  size_t size = path.size();
  if (const int error = uv_exepath(path.data(), &size); error != 0)
    fail("cannot find the cooker's own executable: {}", uv_strerror(error));
  return to_path(path.substr(0, size));
}

}  // namespace cooker
