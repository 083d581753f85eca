#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "intake/common/raster.h"

namespace formtally {

struct JpegRequest {
  std::optional<Detail> detail;  // Lets it be reduced while it is decoded.
  // In a PDF, the page and not the JPEG gives the resolution, the orientation and the sense of CMYK.
  bool embedded = false;
  cv::Size2d dpi;
  bool inverted = false;
  int height = 0;
};

// Throws BadFile, also for damage that the library would paint over.
Raster decode_jpeg(std::string_view bytes, const JpegRequest& request);

std::string write_jpeg(const cv::Mat& picture, int quality, double dpi);

}  // namespace formtally
