#pragma once

#include <opencv2/core/matx.hpp>
#include <opencv2/core/types.hpp>
#include <set>
#include <string>
#include <vector>

#include "intake/decoder/qpdf.h"

namespace formtally {

struct PlacedImage {
  QPDFObjectHandle image;
  cv::Matx33d to_page;  // From the image's unit square, whose origin is its bottom left.
};

// What a page's instructions draw.
struct PageContent {
  std::vector<PlacedImage> images;  // In the order drawn.
  bool drawn_over = false;          // Something visible follows the last image.
  bool drawn_at_all = false;        // Something visible is not an image.
  bool altered = false;             // Clipping, transparency, a colour or a layer may change an image's look.
  std::set<std::string> names;      // All that it may use of the page's resources.
};

// `visible` is the page's area. Throws BadFile when something that it draws is missing.
PageContent survey_content(const QPDFObjectHandle& page, const cv::Rect2d& visible);

// The upright box around a transformed one.
cv::Rect2d bounds_of(const cv::Rect2d& box, const cv::Matx33d& transform);

// Whether `box` reaches every edge of `page`, give or take a rounding.
bool covers(const cv::Rect2d& box, const cv::Rect2d& page);

}  // namespace formtally
