#pragma once

#include <opencv2/core/mat.hpp>

namespace formtally {

// Thins the strokes of a mask, which must have a bare border, to their middle lines.
cv::Mat skeleton_of(const cv::Mat& mask);

// The length of a skeleton's lines, in pixels.
double skeleton_length(const cv::Mat& skeleton);

}  // namespace formtally
