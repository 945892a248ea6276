#include "support/shell.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <random>
#include <sstream>

namespace cooker {
namespace {

namespace fs = std::filesystem;

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "' ";
}

}  // namespace

ScratchFolder::ScratchFolder() {
  do {
    path_ = fs::temp_directory_path() / ("boundsmith-" + std::to_string(std::random_device()()));
  } while (!fs::create_directory(path_));
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, std::string_view bytes) const {
  fs::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return *this / name;
}

std::string ScratchFolder::read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream(path_ / name, std::ios::binary).rdbuf();
  return bytes.str();
}

Finished run_program(const std::vector<std::string>& command, const std::string& folder) {
  const ScratchFolder streams;
  std::string line = "cd " + shell_word(folder) + "&& exec ";
  for (const std::string& word : command) line += shell_word(word);
  const int status =
      std::system((line + "</dev/null >" + shell_word(streams / "out") + "2>" + shell_word(streams / "err")).c_str());
  return {WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status), streams.read("out"), streams.read("err")};
}

}  // namespace cooker
