#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "form/layout.h"

namespace formtally {

// The ink of a computed blank, piece by piece. All pictures are at kLayoutDpi.
struct BlankInk {
  struct Piece {
    cv::Rect at;
    int area = 0;
  };

  BlankInk(const cv::Mat& picture, const LayoutPage& page);

  // 255 on the pieces within `area` whose entry in `chosen` is set.
  cv::Mat mask_of(const std::vector<bool>& chosen, const cv::Rect& area) const;

  cv::Mat paper;  // The picture without its ink: white, or the grey of shading.
  cv::Mat ink;    // 255 on all ink.
  cv::Mat rules;  // 255 on frames and table lines, which are in no piece.
  cv::Mat labels;
  std::vector<Piece> pieces;  // By label; the first is the paper.
  double cap_height = 0;      // In pixels.
};

}  // namespace formtally
