#pragma once

#include <vector>

#include "form/layout.h"
#include "marks/figure.h"

namespace formtally {

// The figures that the traces make as the respondent drew them: the arcs of one ring and the dashes
// of one faint mark are put together, the letters of a note are called writing, and two marks
// that happen to touch are parted.
std::vector<Figure> gather_figures(std::vector<Trace> traces, const LayoutPage& page, const Masking& masking);

}  // namespace formtally
