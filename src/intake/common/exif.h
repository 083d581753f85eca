#pragma once

#include <string_view>

#include "intake/common/raster.h"

namespace formtally {

// Takes the orientation from an Exif block, and the resolution where `raster` has none yet.
// A faulty block changes nothing.
void apply_exif(std::string_view exif, Raster& raster);

}  // namespace formtally
