#pragma once

#include <algorithm>
#include <array>
#include <opencv2/core/types.hpp>
#include <vector>

#include "align/sheet.h"
#include "form/geometry.h"

namespace formtally {

// Clockwise from the one above.
inline const std::array<cv::Point, 8> kNeighbours = {
    {{0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}}};

inline cv::Rect pixels_of(const Box& box) {
  return {cv::Point(work_px(box.x), work_px(box.y)), cv::Point(work_px(box.right()), work_px(box.bottom()))};
}

inline Box box_of(const cv::Rect& pixels) {
  return {pixels.x / kWorkPxPerMm, pixels.y / kWorkPxPerMm, pixels.width / kWorkPxPerMm,
          pixels.height / kWorkPxPerMm};
}

// The middle of a pixel, in millimetres.
inline Point place_of(cv::Point2f pixel) {
  return {(pixel.x + 0.5) / kWorkPxPerMm, (pixel.y + 0.5) / kWorkPxPerMm};
}

inline int darkest_of(const uchar* ink, int count) {
  uchar most = 0;
  for (int x = 0; x < count; ++x) most = std::max(most, ink[x]);
  return most;
}

// The page without its margins.
inline cv::Rect middle_of(const cv::Mat& page) {
  return {page.cols / 7, page.rows / 8, page.cols * 5 / 7, page.rows * 3 / 4};
}

inline cv::Rect padded(const cv::Rect& rect, int margin) {
  return {rect.x - margin, rect.y - margin, rect.width + 2 * margin, rect.height + 2 * margin};
}

}  // namespace formtally
