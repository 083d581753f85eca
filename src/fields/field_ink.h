#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "form/layout.h"
#include "marks/added_ink.h"

namespace formtally {

// A place on the layout page in pixels at kWorkDpi, and back.
cv::Rect field_pixels(const Box& box);
Box field_box(const cv::Rect& pixels);

double square_mm_of(size_t pixels);

// The added ink that belongs to one line, with the parts that spill out of its space.
struct Writing {
  std::vector<cv::Point> pixels;
  cv::Rect box;

  // More than specks, or the tips of a neighbour's strokes.
  bool is_substantial = false;
};

Writing writing_on(const FieldPlace& line, const AddedInk& added, const LayoutPage& page);

// How dark the middle of the pen's strokes is in `ink`, 0 to 255.
int pen_darkness(const Writing& writing, const cv::Mat& ink);

}  // namespace formtally
