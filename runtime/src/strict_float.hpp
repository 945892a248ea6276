// The runtime counts on NaN, on infinity and on the order of operations, whatever flags the engine is built with.
// Every source file that does arithmetic includes this first.
#pragma once

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error \
    "Boundsmith would cull visible objects under fast math. End its own compile flags with -fno-fast-math or /fp:precise."
#endif

// Clang has no macro for some parts of fast math, such as -fno-honor-nans.
#ifdef __clang__

// An optimised build gives itself away: only fast math can answer one of these questions without knowing x and y. The
// call is then left in, and is an error.
#if __has_attribute(error)
namespace boundsmith::detail {

[[gnu::error(
    "Boundsmith would cull visible objects under fast math. End its own compile flags with -fno-fast-math.")]] void
refuse_fast_math();

[[gnu::used]] inline void detect_fast_math(float x, float y) {
  const bool is_nan = __builtin_isnan(x), is_infinite = __builtin_isinf(x);
  const bool cancels = __builtin_bit_cast(int, (x + y) - y) == __builtin_bit_cast(int, x);
  const bool inverts = __builtin_bit_cast(int, x / 3) == __builtin_bit_cast(int, x*(1.0F / 3));
  if (__builtin_constant_p(is_nan) || __builtin_constant_p(is_infinite) || __builtin_constant_p(cancels) ||
      __builtin_constant_p(inverts)) {
    refuse_fast_math();
  }
}

}  // namespace boundsmith::detail
#endif

// For other builds, this switches those parts off to the end of the file. It would not bind the optimiser's last stage.
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wignored-pragmas"
#pragma float_control(precise, on)
#pragma clang diagnostic pop
#endif

#include <bit>
#include <cmath>
#include <cstdint>

// These stand in for std::isnan, std::min and the like. Those are inline, so where calls to them remain, as in a debug
// build, the linker may pick a copy that the engine compiled with fast math.
namespace boundsmith::detail {

inline uint32_t magnitude_bits(float x) { return std::bit_cast<uint32_t>(x) & 0x7FFFFFFF; }
inline bool is_nan(float x) { return magnitude_bits(x) > 0x7F800000; }
inline bool is_finite(float x) { return magnitude_bits(x) < 0x7F800000; }

inline float absolute(float x) { return ::fabsf(x); }
inline double absolute(double x) { return ::fabs(x); }
inline float root(float x) { return ::sqrtf(x); }
inline double root(double x) { return ::sqrt(x); }

// Each gives `a` if either is NaN.
template <typename Real>
Real smaller(Real a, Real b) {
  return b < a ? b : a;
}
template <typename Real>
Real larger(Real a, Real b) {
  return a < b ? b : a;
}

}  // namespace boundsmith::detail
