#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "align/fit.h"

namespace formtally {

// Added ink that hangs together: a pen stroke, or several that touch.
struct Trace {
  std::vector<cv::Point> pixels;
  cv::Rect box;
  int darkness = 0;     // Along the middle of its strokes, 0 to 255.
  bool clings = false;  // It hugs print throughout, as print that is a little out of place also does.
};

// The ink that a sheet has and its blank lacks, in the blank's frame at kWorkDpi.
struct AddedInk {
  cv::Mat darkness;  // 0 where nothing was added, and where the pen ran over print.
  cv::Mat strokes;   // 255 on the pen's strokes, joined up where they cross print.
  std::vector<Trace> traces;
  int masking_halo = 0;  // From this value of the blank's halo up, print hides whatever a pen adds.
};

AddedInk added_ink(const Fit& fit, const Reference& blank);

}  // namespace formtally
