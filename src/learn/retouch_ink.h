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
  cv::Mat mask_of(const std::vector<bool>& chosen) const { return mask_of(chosen, {{}, ink.size()}); }
  cv::Mat empty_mask() const { return cv::Mat::zeros(ink.size(), CV_8U); }

  // By label, whether the piece has a pixel in the mask.
  std::vector<bool> pieces_touching(const cv::Mat& mask) const;

  cv::Mat paper;        // The picture without its ink: white, or the grey of shading.
  cv::Mat ink;          // 255 on all ink.
  cv::Mat rules;        // 255 on frames and table lines, which are in no piece.
  cv::Mat whole_rules;  // With what of them runs through a digit or box.
  cv::Mat labels;
  std::vector<Piece> pieces;  // By label; the first is the paper.
  double cap_height = 0;      // In pixels.
};

// The mask grown by so many pixels each way.
cv::Mat spread_mask(const cv::Mat& mask, int across, int down);

// A view of the part of a page's mask that lies within the box.
cv::Mat part_of(const cv::Mat& mask, const Box& box);

}  // namespace formtally
