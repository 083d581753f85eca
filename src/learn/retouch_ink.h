#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "align/components.h"
#include "form/layout.h"
#include "learn/masks.h"

namespace formtally {

// The ink of a computed blank, piece by piece. All pictures are at kLayoutDpi.
struct BlankInk {
  BlankInk(const cv::Mat& picture, const LayoutPage& page, bool one_persons);

  // 255 on the pieces whose entry in `chosen` is set.
  cv::Mat mask_of(const std::vector<bool>& chosen) const;
  // 255 on the ink that a retouched copy of the picture still has.
  cv::Mat ink_in(const cv::Mat& retouched) const { return ink & (paper - retouched > ink_level); }
  cv::Mat empty_mask() const { return cv::Mat::zeros(ink.size(), CV_8U); }

  // For each piece, whether it has a pixel in the mask.
  std::vector<bool> pieces_touching(const cv::Mat& mask) const;

  cv::Mat paper;        // The picture without its ink: white, or the grey of shading and folds.
  cv::Mat darkness;     // Against the paper without its folds.
  cv::Mat ink;          // 255 on all ink.
  cv::Mat creases;      // 255 on folds and streaks that are as dark as ink. They are in `paper` instead.
  cv::Mat rules;        // 255 on frames and table lines, which are in no piece.
  cv::Mat whole_rules;  // With what of them runs through a digit or box.
  std::vector<Component> pieces;
  double ink_level = 0;   // Of darkness.
  double cap_height = 0;  // In pixels.
};

}  // namespace formtally
