#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>

namespace formtally {

// The program's own pictures, handled in this process: stored blanks, crops and debug stages.
// Users' files go through ScanFile instead.

// `picture` is 8-bit grey or BGR. A `dpi` of 0 writes none.
std::string encode_png(const cv::Mat& picture, double dpi = 0);
std::string encode_jpeg(const cv::Mat& picture, int quality = 85, double dpi = 0);

// A PNG or JPEG as 8-bit grey, pixel for pixel. Throws std::runtime_error with the cause.
cv::Mat decode_picture(std::string_view bytes);

}  // namespace formtally
