#pragma once

#include <string>
#include <string_view>

#include "intake/common/raster.h"

namespace formtally {

// Throws BadFile.
Raster decode_png(std::string_view bytes);

std::string write_png(const cv::Mat& picture, double dpi);

}  // namespace formtally
