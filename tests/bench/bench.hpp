#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>
#include <vector>

namespace bench {

/// The time of one benchmark over that of another, printed after the run if both ran.
struct Ratio {
  std::string over, under, target;
};
using Ratios = std::vector<Ratio>;

/// Registers a benchmark that times itself, in seconds.
benchmark::internal::Benchmark* add_timed(const std::string& name, std::function<double(benchmark::State&)> run);

void add_cooker_benchmarks(const std::vector<std::string>& models, Ratios& ratios);
void add_crowd_benchmarks(const std::vector<std::string>& models, Ratios& ratios);
void add_folder_benchmarks(Ratios& ratios);
void add_runtime_benchmarks(Ratios& ratios);

/// Runs a cooker in a process of its own. Returns its seconds, and counts its peak memory in MB.
double run_cooker(benchmark::State& state, const std::vector<std::string>& arguments,
                  const std::string& cooker = BOUNDSMITH_EXECUTABLE);

}  // namespace bench
