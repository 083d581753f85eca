#include "align/surface.h"

#include <opencv2/imgproc.hpp>

namespace formtally {
namespace {

// The weighted values' quadratic trend. A wrong guess at perspective, or a curl, goes on growing
// beyond the last patch that was found, and this carries the fit along with it.
cv::Mat_<float> trend_through(const cv::Mat_<float>& values, const cv::Mat_<float>& weights) {
  const auto terms = [&](int row, int column) {
    const double x = 2.0 * column / values.cols - 1;
    const double y = 2.0 * row / values.rows - 1;
    return cv::Vec6d(1, x, y, x * x, x * y, y * y);
  };
  // Stiff enough that a few lines of print do not bend the whole page.
  cv::Matx66d normal = cv::Matx66d::diag({0.01, 0.05, 0.05, 0.2, 0.2, 0.2});
  cv::Vec6d pull;
  for (int row = 0; row < values.rows; ++row) {
    for (int column = 0; column < values.cols; ++column) {
      const double weight = weights(row, column);
      if (weight == 0) continue;
      const cv::Vec6d at = terms(row, column);
      normal += at * at.t() * weight;
      pull += at * (weight * values(row, column));
    }
  }
  const cv::Vec6d factors = normal.solve(pull, cv::DECOMP_CHOLESKY);
  cv::Mat_<float> trend(values.size());
  for (int row = 0; row < values.rows; ++row) {
    for (int column = 0; column < values.cols; ++column)
      trend(row, column) = static_cast<float>(factors.dot(terms(row, column)));
  }
  return trend;
}

}  // namespace

cv::Mat_<float> surface_through(const cv::Mat_<float>& values, const cv::Mat_<float>& weights) {
  cv::Mat_<float> surface = trend_through(values, weights);
  for (const double sigma : {2.5, 1.0, 0.55}) {
    cv::Mat_<float> pull;
    cv::Mat_<float> weight;
    cv::GaussianBlur(weights.mul(values - surface), pull, {}, sigma, sigma * (sigma > 1 ? 1.5 : 1),
                     cv::BORDER_CONSTANT);
    cv::GaussianBlur(weights, weight, {}, sigma, sigma * (sigma > 1 ? 1.5 : 1), cv::BORDER_CONSTANT);
    surface += pull / (weight + 0.02 / (sigma * sigma));
  }
  return surface;
}

}  // namespace formtally
