#pragma once

#include <opencv2/core/mat.hpp>

namespace formtally {

// Degrees anticlockwise to turn a page so that its lines are level, though perhaps upside down.
// `ink` is 255 on ink, at kLayoutDpi.
double levelling_angle(const cv::Mat& ink);

}  // namespace formtally
