#pragma once

#include "fields/field_ink.h"
#include "fields/read_fields.h"

namespace formtally {

// A date or other text. Only type is read; handwriting is left for a person to key. A few letters are
// taken for type more readily `beside_type`: when another field of the page was typed.
FieldReading read_text(const FieldPlace& line, const Writing& writing, const Mapping& mapping,
                       const ScanPictures& scan, bool beside_type);

}  // namespace formtally
