#pragma once

#include <opencv2/core/types.hpp>
#include <vector>

namespace formtally {

// How well one or two straight strokes account for a figure's line.
struct StrokeFit {
  double one = 0;  // The share of the points on the best single stroke.
  double two = 0;  // The share on that and a second one.
  cv::Point2f meeting;
  int arms = 0;           // How many of the four ways out of the meeting point are drawn.
  cv::Point2f direction;  // Of the first stroke.
};

// Points count as on a stroke within `tolerance` of it.
StrokeFit fit_strokes(const std::vector<cv::Point2f>& points, float tolerance);

}  // namespace formtally
