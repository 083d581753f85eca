#pragma once

#include <string_view>

#include "intake/common/raster.h"

namespace formtally {

// The PBM, PGM or PPM picture at the start of `bytes`, which is left holding what follows it.
// Throws BadFile.
Raster decode_pnm(std::string_view& bytes);

}  // namespace formtally
