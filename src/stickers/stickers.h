#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <vector>

#include "align/fit.h"
#include "form/layout.h"
#include "form/sighting.h"
#include "identity/id_rules.h"
#include "marks/measure.h"

// Both functions are safe across threads.

namespace formtally {

// Gives the scan as 8-bit grey in full detail. It is asked for only when there is something to read.
using FullScan = std::function<cv::Mat()>;

struct Stickers {
  std::vector<Sighting> sightings;  // A barcode's whole text is its `subject`, for IdRules to interpret.
  std::vector<Box> places;          // Of every sticker, read or not: for measure_marks.
};

// Finds the barcodes, QR codes and printed labels that were added to a form's page.
Stickers read_stickers(const Fit& fit, const AddedInk& added, const LayoutPage& page, const FullScan& full,
                       const IdRules& ids);

// Whose cover sheet this is, if it is one. For a page that is neither blank nor a form's; any Detail will do.
std::optional<Sighting> read_cover(const cv::Mat& grey);

}  // namespace formtally
