// Bounds a sum over links, sum_e D_e y_e, for a whole set of y at once and for any D_e.
//
// Take a positive definite 4x4 matrix C_e = K_e K_e^T for each link. Then D_e y_e = (D_e K_e) (K_e^-1 y_e), and by
// Cauchy and Schwarz
//
//   |sum_e D_e y_e|^2  <=  (sum_e trace(D_e C_e D_e^T)) * (sum_e |K_e^-1 y_e|^2).
//
// The second factor is y's size, squared, which the cooker measures. The first is a quadratic form in each D_e, which
// the runtime evaluates. Any C_e are sound; fitting them only makes the product small for the D_e that usually occur.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "bounds/any_pose/links.hpp"

namespace cooker {

/// One y: a homogeneous vector for each link.
using Levers = std::span<const glm::dvec4>;

/// The coefficients of trace(D C D^T), in the order of the schema's LinkForm.
using CookedForm = std::array<float, 10>;

/// A form's value, given D^T D.
double form_value(const CookedForm& form, const glm::dmat4& gram);

/// The y of a vertex, or those of a face's two tangents.
struct GaugeSample {
  Levers first, second;   ///< `second` is empty for a vertex.
  double importance = 1;  ///< The fit takes the sample as this much larger.
};

class Gauge {
 public:
  /// Fits an ellipsoid around the samples. It leaves room for levers of length `spare` in every direction, too.
  Gauge(std::span<const LinkTree::Link> links, std::span<const GaugeSample> samples, double spare);

  /// The largest size of cos(a) first + sin(a) second, over all a.
  double size(Levers first, Levers second = {}) const;

  /// One for each link. The root of their sum bounds |sum_e D_e y_e| for every y up to `largest_size`, even if it is
  /// evaluated in floats.
  std::vector<CookedForm> forms(double largest_size) const;

 private:
  std::vector<glm::dmat4> factors_;  // K_e: lower triangular.
};

/// The largest singular value of a matrix of two columns, given their dot products.
double largest_of_two_columns(double aa, double bb, double ab);

}  // namespace cooker
