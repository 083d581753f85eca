#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "form/layout.h"

namespace formtally {

// A first guess at the options of an unknown questionnaire, for a person to correct.
struct Proposal {
  Marking marking = Marking::checkbox;
  std::vector<std::vector<Box>> items;  // In reading order, each with its options in order.
  std::vector<Box> candidates;          // Every box and lone character, for a click to snap to.
};

// `grey` is an upright blank that spans a page `width` millimetres wide. It uses no OCR.
Proposal propose_options(const cv::Mat& grey, double width);

}  // namespace formtally
