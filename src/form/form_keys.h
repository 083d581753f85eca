#pragma once

#include <string>
#include <vector>

#include "form/instrument.h"
#include "form/json_reader.h"
#include "form/layout.h"

// Keys that variant files, form files and layouts have in common. Each throws UsageError.

namespace formtally {

Marking read_marking(const JsonValue& value);
FieldKind read_field_kind(const JsonValue& value);

// Four numbers: x, y, width and height.
Box read_box(const JsonValue& value);

// An id that is safe as a file's name.
std::string read_template_id(const JsonValue& value);

const Instrument& read_instrument_id(const JsonValue& value, const std::vector<Instrument>& instruments);

}  // namespace formtally
