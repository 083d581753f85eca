#pragma once

#include <opencv2/core/mat.hpp>
#include <span>

namespace formtally {

// Fills `out` with bilinear samples of an 8-bit picture, starting at `from` and moving by `step`.
// cv::remap does the same several times slower, since it needs a map as large as the result.
void resample_line(const cv::Mat& picture, cv::Point2f from, cv::Point2f step, std::span<uchar> out,
                   uchar outside);

}  // namespace formtally
