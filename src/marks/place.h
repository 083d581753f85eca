#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>

#include "form/layout.h"
#include "marks/figure.h"

namespace formtally {

struct Placed {
  size_t item = 0;  // In the page's list.
  Mark mark;
};

// The options that a figure bears on: usually one, none when it is far from every item, and one for
// each item when it lies between items or runs over several. `print` is the blank's ink.
std::vector<Placed> place_figure(const Figure& figure, const LayoutPage& page, const cv::Mat& print);

}  // namespace formtally
