#pragma once

#include <filesystem>

#include "batch/page_reader.h"
#include "marks/measure.h"

namespace formtally {

// Writes a page's stages as folder/NAME-HASH/pPAGE-STEP-STAGE.png. Empty if `folder` is.
PictureSink debug_pictures(const std::filesystem::path& folder, const PageTicket& ticket);

}  // namespace formtally
