#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>

#include "intake/page.h"

namespace formtally {

// A picture as its file stores it.
struct Raster {
  cv::Mat pixels;        // 8-bit grey, or eight pixels a byte with 1 for white when `packed_width` is set.
  int packed_width = 0;  // In pixels.
  cv::Size2d dpi;        // Along the stored axes; 0 where the file does not say.
  int orientation = 1;   // As TIFF and Exif number them.
  std::string key;       // Set only where `pixels` depend on the Detail asked for.

  cv::Size size() const { return {packed_width > 0 ? packed_width : pixels.cols, pixels.rows}; }
};

// The whole factor by which a picture may be reduced. `dpi` is the file's claim, or 0.
int reduction_for(double long_side, double dpi, Detail detail);

// Whether a picture this long at this resolution could be a sheet of paper.
bool is_believable_dpi(double dpi, double long_side);

// 32 hex digits. Far quicker than content_hash, and no defence against forgery.
std::string page_key(std::string_view content, uint64_t seed = 0);

}  // namespace formtally
