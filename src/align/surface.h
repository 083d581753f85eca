#pragma once

#include <opencv2/core/mat.hpp>

namespace formtally {

// A smooth surface through weighted values on a grid, which also fills the places that have no weight.
cv::Mat_<float> surface_through(const cv::Mat_<float>& values, const cv::Mat_<float>& weights);

}  // namespace formtally
