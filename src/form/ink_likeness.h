#pragma once

#include <string>

#include "form/marks.h"

namespace formtally {

// Whether two scans of one layout page show the same pen strokes, as a sheet scanned twice does.
// Equal answers in other strokes do not count, and neither do pages with too little ink to tell.
bool same_ink(const PageMarks& a, const PageMarks& b);

// Equal for two pages whenever same_ink is likely to hold, so that a study need not compare all pairs.
// Empty for a page with too little ink to tell.
std::string ink_bucket(const PageMarks& marks);

}  // namespace formtally
