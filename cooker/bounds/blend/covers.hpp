// Stands a few samples in for all blends of some translations or scales.
#pragma once

#include <span>
#include <vector>

#include <glm/mat3x3.hpp>

namespace cooker {

/// Samples of a set, the most telling first, so that one who needs less precision can take fewer.
///
/// For a set of translations t, and any direction u:  max u.t  <=  max over the samples + slack |u|.
/// For a set of linear maps M, and any point p:  max u.M p  <=  max over the samples + slack |u| |p|.
template <typename T>
struct Cover {
  struct Choice {
    std::span<const T> samples;
    double slack = 0;
  };

  std::vector<T> samples;
  std::vector<double> slacks;  ///< For the first sample alone, for the first two, and so on.
  double size = 0;             ///< At least the length of every translation, or the norm of every map.

  /// The fewest samples whose slack exceeds the least by no more than `tolerance`.
  Choice choose(double tolerance) const {
    size_t count = 1;
    while (count < samples.size() && !(slacks[count - 1] <= slacks.back() + tolerance)) ++count;
    return {std::span(samples).first(count), slacks[count - 1]};
  }
};

using TranslationCover = Cover<glm::dvec3>;
using ScaleCover = Cover<glm::dmat3>;

/// For all weighted means of points that are within `error` of these.
TranslationCover cover_translations(std::span<const glm::dvec3> values, double error);

/// For all weighted means of scales that are within `error` of these on each axis.
ScaleCover cover_scales(std::span<const glm::dvec3> values, double error);

/// For one map, which may also turn and shear.
ScaleCover cover_map(const glm::dmat3& map);

}  // namespace cooker
