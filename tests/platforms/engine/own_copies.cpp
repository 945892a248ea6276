// Inline functions that an engine has compiled with its own flags. The linker keeps one copy of each for the program.
#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include <boundsmith/boundsmith.hpp>

template <typename Real>
struct OwnCopies {
  using Test = bool (*)(Real);
  using Unary = Real (*)(Real);
  using Choice = const Real& (*)(const Real&, const Real&);

  // Taking its address makes the compiler emit a function even when it optimises.
  Test tests[4] = {std::isnan, std::isinf, std::isfinite, std::signbit};
  Unary unaries[3] = {std::abs, std::fabs, std::sqrt};
  Choice choices[2] = {std::min<Real>, std::max<Real>};

  static bool search(std::span<const Real> keys, Real key) {
    return std::upper_bound(keys.begin(), keys.end(), std::clamp(key, keys.front(), keys.back())) != keys.end() &&
           std::is_sorted(keys.begin(), keys.end()) && std::less<Real>()(key, 0);
  }
};

template struct OwnCopies<float>;
template struct OwnCopies<double>;
OwnCopies<float> own_float_copies;
OwnCopies<double> own_double_copies;

// The public headers must compile under the engine's flags.
boundsmith::Palette own_palette(std::span<const boundsmith::Mat4> matrices) { return boundsmith::to_palette(matrices); }
