#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "align/fit.h"
#include "form/geometry.h"
#include "marks/added_ink.h"

// A quick look at the added ink for what is worth a costly reading. Rectangles are in the blank's frame
// at kWorkDpi.

namespace formtally {

// Ink that is at least this dark, 0 to 255, may be a printer's.
constexpr int kPrintedDarkness = 100;

Box patch_box(const cv::Rect& pixels);

// The dark added ink of a page, counted in cells of 2 mm.
class InkCells {
 public:
  InkCells(const Fit& fit, const AddedInk& added);

  // Areas with the density, shape and grain of a barcode or a QR code. A scribble is seldom one.
  std::vector<cv::Rect> code_patches() const;

  // The ink in groups, as the lines of a label are, leaving out what lies in `taken`.
  std::vector<cv::Rect> clusters(const std::vector<cv::Rect>& taken) const;

 private:
  cv::Mat sheet_;
  cv::Mat strokes_;
  cv::Mat_<float> ink_;    // Pixels in each cell.
  cv::Mat_<float> edges_;  // Their borders with paper.
};

// How far a picture's edges keep to two directions that are square to each other, as all codes' do.
struct EdgeGrain {
  double tilt = 0;      // Of those directions: degrees clockwise, from -45 to 45.
  double strength = 0;  // 0 for a ring, 1 for clean bars.
};

EdgeGrain grain_of(const cv::Mat& picture);

// The picture turned back by `degrees` and enlarged, with white in the new corners.
cv::Mat straightened(const cv::Mat& grey, double degrees, double scale);

}  // namespace formtally
