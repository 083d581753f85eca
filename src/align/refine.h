#pragma once

#include <vector>

#include "align/mapping.h"
#include "align/reference.h"
#include "align/sheet.h"

namespace formtally {

struct Refined {
  Mapping mapping;
  double agreement = 0;      // The share of the reference's lettering that was found in place.
  double contradiction = 0;  // The share that has other lettering in its place.
  int surplus = 0;           // Patches of lettering where the reference is bare.
  double likeness = 0;       // The mean correlation of the lettering's detail.
  double line_slide = 0;     // Millimetres that lines were slid along themselves to fit.
};

// Bends a rough mapping to the print, spreading out from `anchors`, the places where it is known to
// be good. Each step is too short to slip by a line, however far the paper curls in all.
Refined refine_mapping(const Sheet& sheet, const Reference& reference, Mapping rough,
                       const std::vector<Point>& anchors);

}  // namespace formtally
