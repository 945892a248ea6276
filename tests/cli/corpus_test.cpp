// Real models, from the folder that BOUNDSMITH_CORPUS names.
#include "cli/cli.hpp"

namespace cooker {
namespace {

using Corpus = Cli;

TEST_F(Corpus, EveryModelCooksAndVerifiesOrIsRefusedForATrueReason) {
  const char* corpus = std::getenv("BOUNDSMITH_CORPUS");
  if (corpus == nullptr) GTEST_SKIP() << "BOUNDSMITH_CORPUS is not set";
  run_program({BOUNDSMITH_EXECUTABLE, "cook", corpus, "-o", folder_ / "out", "--report", folder_ / "report.json"});
  const nlohmann::json assets = nlohmann::json::parse(folder_.read("report.json"))["assets"];
  EXPECT_FALSE(assets.empty());
  for (const nlohmann::json& asset : assets) {
    if (asset["status"] == "cooked") {
      const Finished verified =
          run_program({BOUNDSMITH_EXECUTABLE, "verify", asset["input"], asset["output"], "--samples", "1"});
      EXPECT_EQ(verified.exit_code, 0) << asset["input"] << verified.output << verified.errors;
    } else {
      EXPECT_TRUE(mentions(asset["message"], asset["status"] == "skipped" ? "no mesh" : "FBX 2011"));
    }
  }
}

}  // namespace
}  // namespace cooker
