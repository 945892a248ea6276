#pragma once

#include <algorithm>

namespace cooker {

/// A distance that a bound must allow for, in two versions. Halving a piece shrinks the first, but not the user's
/// margins or the channels' errors. So a search is steered by the first, and its result takes the second.
struct Allowance {
  double as_authored = 0;   ///< For the clip's curves just as they are.
  double with_margins = 0;  ///< For all that the margins and the channels' errors allow as well. Never the smaller.

  /// A distance to which margins add nothing.
  static constexpr Allowance same(double distance) { return {distance, distance}; }
};

inline Allowance operator+(const Allowance& a, const Allowance& b) {
  return {a.as_authored + b.as_authored, a.with_margins + b.with_margins};
}
inline Allowance operator+(const Allowance& a, double b) { return a + Allowance::same(b); }
inline Allowance operator+(double a, const Allowance& b) { return Allowance::same(a) + b; }
inline Allowance& operator+=(Allowance& a, const Allowance& b) { return a = a + b; }
inline Allowance operator*(const Allowance& a, double b) { return {a.as_authored * b, a.with_margins * b}; }
inline Allowance operator*(double a, const Allowance& b) { return b * a; }

inline Allowance larger(const Allowance& a, const Allowance& b) {
  return {std::max(a.as_authored, b.as_authored), std::max(a.with_margins, b.with_margins)};
}
inline Allowance smaller(const Allowance& a, const Allowance& b) {
  return {std::min(a.as_authored, b.as_authored), std::min(a.with_margins, b.with_margins)};
}

}  // namespace cooker
