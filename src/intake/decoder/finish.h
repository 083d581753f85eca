#pragma once

#include "intake/common/raster.h"

namespace formtally {

// Makes a Page of a stored picture: reduced, smoothed if dithered, with square pixels, and turned.
Page finish_page(Raster raster, Detail detail);

}  // namespace formtally
