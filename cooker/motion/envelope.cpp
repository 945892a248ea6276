// A channel stays in the hull of its control points, and so within any convex set that holds them.
#include "motion/envelope.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "geometry/rounding.hpp"

namespace cooker {
namespace {

// One after another: the keys, and for a spline the Bezier points a third of the way along their tangents.
std::vector<double> control_points(const Channel& channel, size_t width) {
  if (!is_spline(channel)) return {channel.values.begin(), channel.values.end()};
  const std::vector<float>& times = channel.times;
  std::vector<double> points;
  points.reserve(channel.values.size());
  for (size_t key = 0; key < times.size(); ++key) {
    const auto add = [&](size_t tangent, size_t towards_key) {
      const double seconds = double{times[towards_key]} - times[key];
      for (size_t i = 0; i < width; ++i)
        points.push_back(channel.values[(3 * key + 1) * width + i] + seconds / 3 * channel.values[tangent * width + i]);
    };
    add(3 * key, key);
    if (key > 0) add(3 * key, key - 1);
    if (key + 1 < times.size()) add(3 * key + 2, key + 1);
  }
  return points;
}

// The middle of the points' box. A translation's error is a distance, and any other is per number.
void enclose_numbers(std::span<const double> points, size_t width, Channel& envelope) {
  double largest = 0;
  double sum_of_squares = 0;
  for (size_t i = 0; i < width; ++i) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (size_t at = i; at < points.size(); at += width) {
      low = std::min(low, points[at]);
      high = std::max(high, points[at]);
    }
    const auto middle = static_cast<float>(std::clamp((low + high) / 2, -1e38, 1e38));
    const double reach = std::max(high - middle, middle - low) + kRounding * std::max(high, -low);
    envelope.values.push_back(middle);
    largest = std::max(largest, reach);
    sum_of_squares += reach * reach;
  }
  envelope.error += envelope.property == Property::kTranslation ? std::sqrt(sum_of_squares) : largest;
}

// The quaternions within an angle of a mean form a convex cone. Under 45 degrees, any two of them are also the ends of
// their shorter arc, so the cone holds LINEAR rotations, whose keys may be given either sign.
void enclose_rotations(std::span<const double> points, bool may_flip, Channel& envelope) {
  constexpr double kLongestChord = 0.76;  // Between unit quaternions: 44.7 degrees.
  const glm::dvec4 first(points[0], points[1], points[2], points[3]);
  std::vector<glm::dvec4> units;
  units.reserve(points.size() / 4);
  glm::dvec4 sum(0);
  for (size_t at = 0; at < points.size(); at += 4) {
    const glm::dvec4 point(points[at], points[at + 1], points[at + 2], points[at + 3]);
    units.push_back(glm::normalize(may_flip && glm::dot(point, first) < 0 ? -point : point));
    sum += units.back();
  }
  const glm::vec4 mean = glm::normalize(sum);
  const glm::dvec4 center = glm::normalize(glm::dvec4(mean));  // As it will be played.
  double longest_square = 0;
  for (const glm::dvec4& unit : units) {
    const double square = glm::dot(unit - center, unit - center);
    if (!(square <= kLongestChord * kLongestChord)) {
      envelope.values = {0, 0, 0, 1};
      envelope.error += std::numbers::pi;  // Any rotation.
      return;
    }
    longest_square = std::max(longest_square, square);
  }
  envelope.values = {mean.x, mean.y, mean.z, mean.w};
  // A rotation's angle is twice its quaternion's.
  envelope.error += 4 * std::asin(std::sqrt(longest_square) / 2) + kRounding;
}

}  // namespace

Channel envelope_of(const Channel& channel) {
  const size_t width = value_width(channel);
  const std::vector<double> points = control_points(channel, width);
  Channel envelope{.node = channel.node, .property = channel.property, .times = {0}, .error = channel.error};
  if (channel.property == Property::kRotation) {
    enclose_rotations(points, !is_spline(channel), envelope);
  } else {
    enclose_numbers(points, width, envelope);
  }
  return envelope;
}

}  // namespace cooker
