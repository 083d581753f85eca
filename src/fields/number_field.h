#pragma once

#include <opencv2/core/mat.hpp>

#include "fields/field_ink.h"
#include "form/field_reading.h"

namespace formtally {

// A number of one or two digits. `ink` is the whole sheet's, in the layout's frame. Nothing but these
// pixels goes into the reading: no other field, and no computed score.
FieldReading read_number(const FieldPlace& line, const Writing& writing, const cv::Mat& ink);

}  // namespace formtally
