#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <vector>

#include "align/fit.h"
#include "form/field_reading.h"
#include "form/layout.h"
#include "marks/measure.h"

namespace formtally {

// The scan that was fitted, as 8-bit grey.
struct ScanPictures {
  cv::Mat grey;
  std::function<cv::Mat()> full;  // In full detail; asked for only when a field looks typed. May be unset.
};

// One reading for each of the page's fields, in their order. Safe across threads.
std::vector<FieldReading> read_fields(const Fit& fit, const AddedInk& added, const ScanPictures& scan,
                                      const LayoutPage& page);

}  // namespace formtally
