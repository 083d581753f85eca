#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <vector>

#include "align/mapping.h"
#include "align/reference.h"
#include "align/sheet.h"

namespace formtally {

struct Fit {
  Mapping mapping;
  double agreement = 0;      // The share of the reference's print that was found in place, 0 to 1.
  double contradiction = 0;  // The share of it that has other print in its place.
  double surplus = 0;        // Print where the reference is bare, as a share of the reference's.
  cv::Mat ink;               // The sheet's ink in the reference's frame, at kWorkDpi.
};

// Fits a sheet to one reference, or finds that it shows another page or another printing.
std::optional<Fit> fit_sheet(const Sheet& sheet, const Reference& reference);

struct Match {
  size_t reference = 0;
  Fit fit;
};

// The reference that the sheet shows. It depends on no earlier call and is safe across threads.
std::optional<Match> identify(const Sheet& sheet, const std::vector<Reference>& references);

}  // namespace formtally
