#pragma once

#include "form/field_reading.h"
#include "form/layout.h"
#include "marks/added_ink.h"

namespace formtally {

// Whether a printed box is ticked, crossed, shaded or circled. `ink` is the whole sheet's.
FieldReading read_box(const FieldPlace& box, const AddedInk& added, const cv::Mat& ink,
                      const LayoutPage& page);

}  // namespace formtally
