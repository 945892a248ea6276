#include "bounds/any_pose/gauge.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include <glm/matrix.hpp>

#include "geometry/rounding.hpp"

namespace cooker {
namespace {

double trace(const glm::dmat4& m) { return m[0][0] + m[1][1] + m[2][2] + m[3][3]; }

// A lower triangular K with a positive diagonal, whatever `m` is, and with K K^T = m if that is positive definite.
glm::dmat4 cholesky(const glm::dmat4& m) {
  glm::dmat4 k(0);
  for (int column = 0; column < 4; ++column) {
    glm::dvec4 rest = m[column];
    for (int before = 0; before < column; ++before) rest -= k[before] * k[before][column];
    const double pivot = std::sqrt(std::max(rest[column], 1e-12 * std::abs(m[column][column]) + 1e-60));
    k[column][column] = pivot;
    for (int row = column + 1; row < 4; ++row) k[column][row] = rest[row] / pivot;
  }
  return k;
}

// K^-1 y by substitution. The result is exact for a K whose entries each differ by a few units in the last place.
glm::dvec4 solve(const glm::dmat4& k, const glm::dvec4& y) {
  glm::dvec4 z;
  z.x = y.x / k[0][0];
  z.y = (y.y - k[0][1] * z.x) / k[1][1];
  z.z = (y.z - k[0][2] * z.x - k[1][2] * z.y) / k[2][2];
  z.w = (y.w - k[0][3] * z.x - k[1][3] * z.y - k[2][3] * z.z) / k[3][3];
  return z;
}

// A few of Newton's steps. They stop above the root by a hundredth of its size, which keeps it well conditioned.
glm::dmat4 rough_square_root(const glm::dmat4& m) {
  const double size = trace(m) + 1e-30;
  glm::dmat4 root = (glm::dmat4(0.3) + m / (0.3 * size)) * 0.5;
  for (int step = 0; step < 4; ++step) root = (root + glm::inverse(root) * m / size) * 0.5;
  return (root + glm::transpose(root)) * (std::sqrt(size) / 2);
}

// The samples in coordinates where the usual D_e^T D_e is the identity, so that a C_e costs its trace.
class EllipsoidFit {
 public:
  EllipsoidFit(std::span<const glm::dmat4> usual_factors, std::span<const GaugeSample> samples)
      : links_(usual_factors.size()), columns_(samples[0].second.empty() ? 1 : 2), shares_(samples.size(), 1) {
    points_.reserve(samples.size() * columns_ * links_);
    for (const GaugeSample& sample : samples) {
      for (const Levers column : {sample.first, sample.second}) {
        for (size_t e = 0; e < column.size(); ++e) points_.push_back(column[e] * usual_factors[e] * sample.importance);
      }
    }
  }

  // Minimises the sum of the traces, with no sample's size above 1. For given shares of the samples, the least sum with
  // a mean size of 1 has C_e as the root of their second moments. Shares then go to the samples that stick out.
  std::vector<glm::dmat4> solve() {
    constexpr int kRounds = 6;
    std::vector<glm::dmat4> best(links_, glm::dmat4(1));
    double least_cost = HUGE_VAL;
    for (int round = 0; round < kRounds; ++round) {
      std::vector<glm::dmat4> shapes = second_moments();
      double traces = 0;
      for (glm::dmat4& shape : shapes) {
        shape = rough_square_root(shape);
        traces += trace(shape);
      }
      const double cost = traces * move_shares(shapes);
      if (cost < least_cost) {
        least_cost = cost;
        best = std::move(shapes);
      }
    }
    return best;
  }

 private:
  std::vector<glm::dmat4> second_moments() const {
    std::vector<glm::dmat4> moments(links_, glm::dmat4(0));
    for (size_t i = 0; i < shares_.size(); ++i) {
      if (shares_[i] < kNegligible) continue;
      for (size_t column = i * columns_; column < (i + 1) * columns_; ++column) {
        for (size_t e = 0; e < links_; ++e) {
          const glm::dvec4& point = points_[column * links_ + e];
          moments[e] += glm::outerProduct(point, point * shares_[i]);
        }
      }
    }
    return moments;
  }

  // Returns the largest squared size of any sample.
  double move_shares(std::vector<glm::dmat4> shapes) {
    for (glm::dmat4& shape : shapes) shape = glm::inverse(shape);
    double largest = 0, largest_share = 1e-300;
    for (size_t i = 0; i < shares_.size(); ++i) {
      const glm::dvec4* first = &points_[i * columns_ * links_];
      double aa = 0, bb = 0, ab = 0;
      for (size_t e = 0; e < links_; ++e) {
        const glm::dvec4 measured = shapes[e] * first[e];
        aa += glm::dot(measured, first[e]);
        if (columns_ == 1) continue;
        const glm::dvec4& second = first[links_ + e];
        ab += glm::dot(measured, second);
        bb += glm::dot(shapes[e] * second, second);
      }
      const double size = largest_of_two_columns(aa, bb, ab);
      largest = std::max(largest, size * size);
      shares_[i] = (shares_[i] + kNegligible / 10) * size * size * size;
      largest_share = std::max(largest_share, shares_[i]);
    }
    for (double& share : shares_) share /= largest_share;
    return largest;
  }

  static constexpr double kNegligible = 0.002;

  size_t links_, columns_;
  std::vector<glm::dvec4> points_;  // By sample, then column, then link.
  std::vector<double> shares_;      // Per sample. The largest is 1.
};

}  // namespace

double form_value(const CookedForm& form, const glm::dmat4& gram) {
  const glm::dmat4& g = gram;
  const std::array products = {g[0][0], g[1][1], g[2][2], g[3][3], g[0][1],
                               g[1][2], g[2][3], g[3][0], g[0][2], g[1][3]};
  return std::inner_product(products.begin(), products.end(), form.begin(), 0.0);
}

double largest_of_two_columns(double aa, double bb, double ab) {
  return std::sqrt((aa + bb) / 2 + std::sqrt((aa - bb) * (aa - bb) / 4 + ab * ab));
}

Gauge::Gauge(std::span<const LinkTree::Link> links, std::span<const GaugeSample> samples, double spare) {
  if (links.empty()) return;
  assert(!samples.empty());
  std::vector<glm::dmat4> usual_factors;
  usual_factors.reserve(links.size());
  for (const LinkTree::Link& link : links) usual_factors.push_back(cholesky(link.gram));
  const std::vector<glm::dmat4> shapes = EllipsoidFit(usual_factors, samples).solve();
  for (size_t e = 0; e < links.size(); ++e) {
    const glm::dmat4 back = glm::inverse(usual_factors[e]);
    factors_.push_back(cholesky(glm::transpose(back) * shapes[e] * back));
  }
  if (spare == 0) return;

  double largest = 0;
  for (const GaugeSample& sample : samples) largest = std::max(largest, size(sample.first, sample.second));
  for (glm::dmat4& factor : factors_) {
    glm::dmat4 shape = factor * glm::transpose(factor) * (largest * largest);
    for (int k = 0; k < 3; ++k) shape[k][k] += spare * spare;
    factor = cholesky(shape);
  }
}

double Gauge::size(Levers first, Levers second) const {
  assert(first.size() == factors_.size());
  double aa = 0, bb = 0, ab = 0;
  for (size_t e = 0; e < factors_.size(); ++e) {
    const glm::dvec4 a = solve(factors_[e], first[e]);
    aa += glm::dot(a, a);
    if (second.empty()) continue;
    const glm::dvec4 b = solve(factors_[e], second[e]);
    ab += glm::dot(a, b);
    bb += glm::dot(b, b);
  }
  return largest_of_two_columns(aa, bb, ab);
}

// A form is sum_ik C_ik G_ik with G = D^T D, and its terms can cancel. Each passes through fewer than `roundings` float
// operations, and their magnitudes add up to at most (sum_i sqrt(C_ii G_ii))^2 <= 4 sum_i C_ii G_ii. So growing the
// diagonal by four times that share covers them all, and with room to spare the doubles here.
std::vector<CookedForm> Gauge::forms(double largest_size) const {
  const double roundings = 16 + static_cast<double>(factors_.size());
  const double grown = 1 + 4 * roundings * 0x1p-24;
  std::vector<CookedForm> forms;
  forms.reserve(factors_.size());
  for (const glm::dmat4& factor : factors_) {
    const glm::dmat4 c = factor * glm::transpose(factor) * (largest_size * largest_size);
    // No coefficient is too small for a float, and one that is too large makes the bound infinite.
    const auto square = [&](int i) { return round_up(c[i][i] * grown + 0x1p-100); };
    const auto product = [&](int i, int k) { return static_cast<float>(std::clamp(2 * c[i][k], -3e38, 3e38)); };
    forms.push_back({square(0), square(1), square(2), square(3), product(0, 1), product(1, 2), product(2, 3),
                     product(3, 0), product(0, 2), product(1, 3)});
  }
  return forms;
}

}  // namespace cooker
