#pragma once

#include <string_view>

#include "intake/common/raster.h"
#include "intake/decoder/source.h"

namespace formtally {

// The first page of `source` once `header` is laid over its first bytes. Throws BadFile.
Raster decode_tiff_page(const Source& source, std::string_view header = {});

// Bare CCITT group 4 data, as a PDF holds it. Throws BadFile.
Raster decode_group4(std::string_view data, cv::Size size);

}  // namespace formtally
