#pragma once

#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>

namespace cooker {

/// Finds the largest share of a bound that any sample uses.
class RatioMeter {
 public:
  /// `noise` is the rounding in `actual`. A bound that is not finite claims nothing.
  void measure(double actual, double bound, double noise = 1e-11) {
    if (!std::isfinite(bound) || actual <= noise) return;
    const double share = (actual - noise) / bound;
    largest_share_ = share >= 0 ? std::max(largest_share_, share) : HUGE_VAL;  // No NaN or negative bound holds.
  }

  /// Whether the bound held for every sample, and would have failed if multiplied by `factor`.
  testing::AssertionResult holds_but_not_times(double factor) const {
    if (largest_share_ <= 1 && largest_share_ > factor) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the samples use " << largest_share_ << " of the bound";
  }

 private:
  double largest_share_ = 0;
};

}  // namespace cooker
