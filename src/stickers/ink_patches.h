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

// Areas as dense and busy as a barcode or a QR code. A scribble can be one too.
std::vector<cv::Rect> dense_patches(const Fit& fit, const AddedInk& added);

// Added ink in groups, as the lines of a label are, leaving out what lies in `taken`.
std::vector<cv::Rect> ink_clusters(const Fit& fit, const AddedInk& added, const std::vector<cv::Rect>& taken);

// Degrees from -45 to 45 by which the picture's edges are turned clockwise from its axes.
double tilt_of_edges(const cv::Mat& grey);

// The picture turned back by `degrees` and enlarged, with white in the new corners.
cv::Mat straightened(const cv::Mat& grey, double degrees, double scale);

}  // namespace formtally
