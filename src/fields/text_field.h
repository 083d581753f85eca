#pragma once

#include "fields/field_ink.h"
#include "fields/read_fields.h"

namespace formtally {

// A date or other text. Only type is read; handwriting is left for a person to key.
FieldReading read_text(const FieldPlace& line, const Writing& writing, const Fit& fit,
                       const ScanPictures& scan);

}  // namespace formtally
