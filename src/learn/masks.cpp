#include "learn/masks.h"

#include <opencv2/imgproc.hpp>

#include "learn/page_units.h"

namespace formtally {
namespace {

// OpenCV takes time in proportion to a kernel's length, so beyond a short one the reach is doubled in steps.
cv::Mat morphed(const cv::Mat& mask, cv::MorphTypes operation, cv::Size reach) {
  constexpr int kDirectReach = 15;
  cv::Size done(std::min(reach.width, kDirectReach), std::min(reach.height, kDirectReach));
  cv::Mat result;
  cv::morphologyEx(mask, result, operation, cv::Mat::ones(done * 2 + cv::Size(1, 1), CV_8U));
  while (done != reach) {
    const cv::Size step = done.width < reach.width
                              ? cv::Size(std::min(done.width + 1, reach.width - done.width), 0)
                              : cv::Size(0, std::min(done.height + 1, reach.height - done.height));
    cv::Mat_<uchar> ends(step * 2 + cv::Size(1, 1), uchar{0});
    ends(0, 0) = ends(step.height, step.width) = ends(2 * step.height, 2 * step.width) = 1;
    cv::morphologyEx(result, result, operation, ends);
    done += step;
  }
  return result;
}

}  // namespace

cv::Mat spread_mask(const cv::Mat& mask, int across, int down) {
  return morphed(mask, cv::MORPH_DILATE, {across, down});
}

cv::Mat runs_in(const cv::Mat& mask, cv::Size block) {
  const cv::Size reach(block.width / 2, block.height / 2);
  const cv::Mat middles = morphed(mask, cv::MORPH_ERODE, reach);
  return cv::countNonZero(middles) == 0 ? middles : morphed(middles, cv::MORPH_DILATE, reach);
}

cv::Mat part_of(const cv::Mat& mask, const Box& box) {
  const cv::Rect area = layout_rect(box, mask);
  // OpenCV refuses to fill an empty view, so a box off the page gets a pixel of its own.
  return area.empty() ? cv::Mat(cv::Mat::zeros(1, 1, CV_8U)) : mask(area);
}

}  // namespace formtally
