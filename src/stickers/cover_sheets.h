#pragma once

#include <string>
#include <vector>

#include "form/sighting.h"

namespace formtally {

enum class PaperSize { letter, a4 };

// The bytes of a PDF with a cover sheet for each, in their order. Throws UsageError for an id that is too
// long to print.
std::string cover_sheets_pdf(const std::vector<Sighting>& covers, PaperSize paper);

}  // namespace formtally
