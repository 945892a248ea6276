// bench [Google Benchmark's flags] [MODEL...]
// If BOUNDSMITH_BASELINE names the cooker of release 1.0.0, whole cooks are compared with it.
#include <cstdio>
#include <map>

#include "bench/bench.hpp"
#include "scene/stopwatch.hpp"
#include "support/shell.hpp"

namespace bench {
namespace {

// With repetitions it keeps the fastest, which is the one least disturbed.
class Recorder : public benchmark::ConsoleReporter {
 public:
  Recorder() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration || run.iterations == 0) continue;
      const double each = run.real_accumulated_time / static_cast<double>(run.iterations);
      double& best = seconds.emplace(run.run_name.function_name, each).first->second;
      best = std::min(best, each);
    }
  }

  std::map<std::string, double> seconds;
};

}  // namespace

benchmark::internal::Benchmark* add_timed(const std::string& name, std::function<double(benchmark::State&)> run) {
  const auto loop = [run = std::move(run)](benchmark::State& state) {
    while (state.KeepRunning()) state.SetIterationTime(run(state));
  };
  return benchmark::RegisterBenchmark(name.c_str(), loop)->UseManualTime()->Unit(benchmark::kMillisecond);
}

double run_cooker(benchmark::State& state, const std::vector<std::string>& arguments, const std::string& cooker) {
  std::vector<std::string> command = {"/usr/bin/time", "-f", "%M", cooker, "cook", "--quiet"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  cooker::Stopwatch watch;
  const cooker::Finished finished = cooker::run_program(command);
  const double seconds = watch.lap();
  if (finished.exit_code != 0) throw std::runtime_error(finished.errors);
  state.counters["peak_MB"] = std::stod(finished.errors) / 1024;
  return seconds;
}

}  // namespace bench

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  bench::Ratios ratios;
  bench::add_crowd_benchmarks({argv + 1, argv + argc}, ratios);
  bench::add_runtime_benchmarks(ratios);
  bench::add_cooker_benchmarks({argv + 1, argv + argc}, ratios);
  bench::add_folder_benchmarks(ratios);
  bench::Recorder recorder;
  benchmark::RunSpecifiedBenchmarks(&recorder);
  std::puts("");
  for (const auto& [over, under, target] : ratios) {
    if (!recorder.seconds.contains(over) || !recorder.seconds.contains(under)) continue;
    std::printf("%9.3f  %s over %s (%s)\n", recorder.seconds[over] / recorder.seconds[under], over.c_str(),
                under.c_str(), target.c_str());
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 1;
}
