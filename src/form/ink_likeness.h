#pragma once

#include <string>
#include <string_view>

#include "form/marks.h"

namespace formtally {

// Where a page's main marks lie, in a few bytes that a study keeps and can compare by the thousand.
std::string ink_print(const PageMarks& marks);

// Whether the prints of two scans of one layout page show the same pen strokes, as a sheet scanned twice
// does. Equal answers in other strokes do not count, and neither do pages with too little ink to tell.
bool same_ink(std::string_view a, std::string_view b);

// With how many pages a print can be compared before one is likely to agree by chance.
int ink_reach(std::string_view print);

// Equal for two pages whenever same_ink is likely to hold, so that a study need not compare all pairs.
// Empty for a page with too little ink to tell.
std::string ink_bucket(const PageMarks& marks);

}  // namespace formtally
