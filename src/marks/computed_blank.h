#pragma once

#include "form/layout.h"
#include "marks/figure.h"

// A blank that was computed from filled sheets may hold some of their ink, which is then not seen as added.

namespace formtally {

// Its digits are bolder than true ones, and may hide all of a small mark but its tip. This gives an item
// with no mark a faint one where the sheet's `ink` hints at that.
void add_hinted_marks(PageMarks& measured, const LayoutPage& page, const std::vector<Figure>& figures,
                      const cv::Mat& ink);

// Gives a doubt to the items whose marks are not plain enough for a blank of so few `copies`, 0 being a real
// one.
void doubt_what_few_copies_may_hide(PageMarks& measured, const LayoutPage& page, const cv::Mat& print,
                                    int copies);

}  // namespace formtally
