#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "form/sighting.h"

// The text in a cover sheet's QR code. Printed covers outlive releases, so its form is fixed:
// formtally-cover:SUBJECT/VISIT/DATE, each part percent-encoded.

namespace formtally {

std::string cover_code(const Sighting& whose);
std::optional<Sighting> read_cover_code(std::string_view text);

}  // namespace formtally
