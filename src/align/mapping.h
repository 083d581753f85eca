#pragma once

#include <opencv2/core/mat.hpp>

#include "form/geometry.h"

namespace formtally {

// Where each place of a layout page lies on a scan, following curl and uneven feeding.
class Mapping {
 public:
  // The place on the scan, as fractions of its width and height.
  cv::Point2f on_scan(Point place) const;

  // A region of the layout page, cut upright from an 8-bit grey picture of the scan at any resolution.
  // What lies off the scan is `outside`.
  cv::Mat warp(const cv::Mat& scan, const Box& region, double dpi, uchar outside = 255) const;
};

}  // namespace formtally
