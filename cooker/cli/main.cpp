#include <array>
#include <cfenv>
#include <iostream>

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/process.hpp"

namespace cooker {
namespace {

int run(Arguments& arguments) {
  arguments.run.isolation.worker = own_executable();
  const int threads = arguments.threads > 0 ? arguments.threads : tbb::this_task_arena::max_concurrency();
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, static_cast<size_t>(threads));
  // By Command.
  constexpr std::array kCommands = {cook_command, inspect_command, dump_command, verify_command, preview_command};
  const int code =
      tbb::task_arena(threads).execute([&] { return kCommands[static_cast<size_t>(arguments.command)](arguments); });
  if (!std::cout.flush()) fail("cannot write to standard output");
  return code;
}

}  // namespace
}  // namespace cooker

int main(int argc, char** argv) try {
  using namespace cooker;
  // A build that links with fast math starts with tiny numbers flushed to zero, which would undo rounding outward.
  std::fesetenv(FE_DFL_ENV);
  prepare_process();
  if (argc == 3 && std::string_view(argv[1]) == kImportCommand) return serve_import(to_path(argv[2]));
  std::variant<Arguments, int> parsed = parse_arguments(argc, argv);
  if (const int* code = std::get_if<int>(&parsed)) return *code;
  auto& arguments = std::get<Arguments>(parsed);
  start_logging(arguments.quiet, arguments.verbose);
  return run(arguments);
} catch (const std::exception& error) {
  cooker::exit_if_shortage(error);
  cooker::log_error(cooker::printable(error.what()));
  return cooker::kExitFailed;
}
