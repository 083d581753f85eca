#pragma once

#include <opencv2/core/mat.hpp>

#include "form/geometry.h"

namespace formtally::specimen {

// One side of a sheet, lying straight: 8-bit grey, or BGR when the ink's colour matters.
struct Paper {
  cv::Mat image;
  double dpi = 0;

  double px_per_mm() const { return dpi / kMmPerInch; }
  Box extent() const { return {0, 0, image.cols / px_per_mm(), image.rows / px_per_mm()}; }
  Paper copy() const { return {image.clone(), dpi}; }

  // The pixels of a box, as far as it is on the paper.
  cv::Rect pixels(const Box& box) const {
    const double k = px_per_mm();
    return cv::Rect(cvRound(box.x * k), cvRound(box.y * k), cvRound(box.width * k), cvRound(box.height * k)) &
           cv::Rect(0, 0, image.cols, image.rows);
  }
};

}  // namespace formtally::specimen
