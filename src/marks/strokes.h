#pragma once

#include <array>
#include <opencv2/core/types.hpp>
#include <vector>

namespace formtally {

// How well one or two straight strokes account for a figure's line.
struct StrokeFit {
  double one = 0;  // The share of the points on the best single stroke.
  double two = 0;  // The share on that and a second one.
  cv::Point2f meeting;
  std::array<float, 4> arms = {};  // How far it is drawn each way out of the meeting point, longest first.
  cv::Point2f direction;           // Of the first stroke.
};

// Points count as on a stroke within `tolerance` of it.
StrokeFit fit_strokes(const std::vector<cv::Point2f>& points, float tolerance);

}  // namespace formtally
