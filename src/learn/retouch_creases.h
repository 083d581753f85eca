#pragma once

#include <opencv2/core/mat.hpp>

#include "form/layout.h"

namespace formtally {

// The folds and streaks on a page that is still one person's. They stay in its blank whole: a remnant would
// pass for an underline, and the letters that they join for a pen's stroke.
struct Creases {
  // `darkness` is against the paper, at kLayoutDpi.
  Creases(const cv::Mat& darkness, const LayoutPage& page);

  cv::Mat tone;   // The most darkness that they explain.
  cv::Mat alone;  // 255 where nothing crosses them.
};

}  // namespace formtally
