#pragma once

#include <tesseract/baseapi.h>

namespace formtally {

// This thread's Tesseract, started on first use. It is shared, so set the page mode before each reading.
// Throws Unfinished without the English data.
tesseract::TessBaseAPI& ocr_engine();

}  // namespace formtally
