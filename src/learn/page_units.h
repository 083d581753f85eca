#pragma once

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>
#include <vector>

#include "base/quantile.h"
#include "learn/printed_page.h"

// Between places on a PrintedPage and the pixels of its pictures.

namespace formtally {

constexpr double kLayoutPxPerMm = kLayoutDpi / kMmPerInch;

inline int layout_px(double mm) { return int(std::lround(mm * kLayoutPxPerMm)); }

inline Box layout_box(const cv::Rect& pixels) {
  return {pixels.x / kLayoutPxPerMm, pixels.y / kLayoutPxPerMm, pixels.width / kLayoutPxPerMm,
          pixels.height / kLayoutPxPerMm};
}

// The part of `box` that is on the picture.
inline cv::Rect layout_rect(const Box& box, const cv::Mat& picture) {
  return cv::Rect(layout_px(box.x), layout_px(box.y), layout_px(box.width), layout_px(box.height)) &
         cv::Rect(0, 0, picture.cols, picture.rows);
}

// How far two boxes run side by side; negative for the gap when they do not.
inline double shared_height(const Box& a, const Box& b) {
  return std::min(a.bottom(), b.bottom()) - std::max(a.y, b.y);
}

inline double shared_width(const Box& a, const Box& b) {
  return std::min(a.right(), b.right()) - std::max(a.x, b.x);
}

// The value that `share` of the others lie below, or 0 when there are none.
inline double rank_value(std::vector<double> values, double share = 0.5) {
  return values.empty() ? 0 : quantile(std::move(values), share);
}

}  // namespace formtally
