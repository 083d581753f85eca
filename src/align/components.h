#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

namespace formtally {

// Pixels of a mask that touch each other, also at a corner.
struct Component {
  cv::Rect at;
  int area = 0;
  std::vector<cv::Rect> runs;  // Each is one row high. From the top.

  cv::Point2d centre() const;  // Of its mass.
  // Sets its pixels in a picture of the mask's size.
  void paint(cv::Mat& picture, uchar value = 255) const;
  // How many of its pixels are set in another mask of that size.
  int shared_with(const cv::Mat& other) const;
};

// In the order of their first pixels. OpenCV would fill a picture of labels, 35 MB for a page that is
// nearly all paper.
std::vector<Component> components_of(const cv::Mat& mask);

}  // namespace formtally
