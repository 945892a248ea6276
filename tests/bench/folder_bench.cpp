#include <memory>

#include "bench/bench.hpp"
#include "generator/samples.hpp"
#include "output/glb.hpp"
#include "pipeline/write_file.hpp"
#include "scene/diagnostics.hpp"
#include "support/shell.hpp"

namespace bench {

using namespace cooker;

void add_folder_benchmarks(Ratios& ratios) {
  const auto folder = std::make_shared<ScratchFolder>();
  // Ten folders of a hundred dragons, from 1,000 to 2,000 triangles each.
  const auto assets = [folder](const std::string& part) {
    const bool made = std::filesystem::exists(*folder / "in");
    for (uint32_t i = 0; i < 1000 && !made; ++i) {
      write_file(*folder / fmt::format("in/{}/{}.glb", i % 10, i), to_glb(samples::dragon({1000 + i, 26, 8})));
    }
    return *folder / ("in/" + part);
  };
  const auto add = [&](const std::string& name, const std::string& part, const std::string& threads, bool fresh) {
    add_timed("folder/" + name, [=](benchmark::State& state) {
      const std::vector<std::string> arguments = {assets(part), "-o", *folder / "out", "--threads", threads};
      if (fresh) std::filesystem::remove_all(*folder / "out");
      if (!fresh) run_cooker(state, arguments);
      return run_cooker(state, arguments);
    });
  };
  add("100_assets", "0", "2", true);
  add("1000_assets_1_thread", "", "1", true);
  add("1000_assets", "", "2", true);
  add("1000_assets_again", "", "2", false);
  ratios.push_back({"folder/1000_assets_1_thread", "folder/1000_assets", "at least 1.7"});
  ratios.push_back({"folder/1000_assets_again", "folder/1000_assets", "under 0.05"});
}

}  // namespace bench
