#include "import/fbx/fit.hpp"

#include <cmath>
#include <functional>
#include <random>

#include <gtest/gtest.h>

namespace cooker::fbx {
namespace {

struct Operation {
  const char* name;
  std::function<Fit(const Fit&, const Fit&)> on_fits;
  std::function<double(double, double)> on_numbers;
};

TEST(FbxFit, EveryOperationKeepsItsEndsAndBoundsItsErrorClosely) {
  const Operation operations[] = {
      {"product", [](auto a, auto b) { return a * b * a; }, [](double a, double b) { return a * b * a; }},
      {"sine", [](auto a, auto b) { return sine(a * b); }, [](double a, double b) { return std::sin(a * b); }},
      {"cosine", [](auto a, auto) { return cosine(a); }, [](double a, double) { return std::cos(a); }},
      {"reciprocal", [](auto a, auto) { return reciprocal(a); }, [](double a, double) { return 1 / a; }},
      {"positive part", [](auto a, auto) { return positive_part(a); },
       [](double a, double) { return std::max(a, 0.0); }},
      {"sign", [](auto a, auto) { return sign_of(a); }, [](double a, double) { return a < 0 ? -1 : 1; }},
      {"angle", angle_of, [](double x, double y) { return std::atan2(y, x); }},
      {"power", [](auto a, auto b) { return signed_power(a, 0.5 + 0.1 * b); },
       [](double a, double b) { return std::copysign(std::pow(std::abs(a), 0.5 + 0.1 * b), a); }}};
  for (const Operation& operation : operations) {
    std::mt19937 random(1);
    const auto number = [&] { return static_cast<double>(random()) / 0x1p31 - 1; };
    double closest = 0;  // The largest share of its bound that an error takes.
    for (int trial = 0; trial < 600; ++trial) {
      const auto cubic = [&, size = std::pow(0.4, trial % 5)] {
        Fit f;
        f.c = {2 * number(), size * number(), size * size * number(), size * size * size * number()};
        return f;
      };
      const Fit a = cubic(), b = cubic(), result = operation.on_fits(a, b);
      for (int step = -20; step <= 20; ++step) {
        const double u = step / 20.0, truth = operation.on_numbers(a.at(u), b.at(u));
        const double gap = std::abs(result.at(u) - truth), rounding = 1e-11 * (1 + std::abs(truth));
        ASSERT_FALSE(gap > (std::abs(step) == 20 ? 0 : result.error) + rounding)
            << operation.name << ", trial " << trial;
        ASSERT_TRUE(range(result).low - rounding <= truth && truth <= range(result).high + rounding) << operation.name;
        if (result.error > 1e-9) closest = std::max(closest, gap / result.error);
      }
    }
    EXPECT_GT(closest, 0.2) << operation.name;
  }
}

}  // namespace
}  // namespace cooker::fbx
