#pragma once

#include <string>
#include <vector>

#include "learn/zones.h"

namespace formtally {

// What a printing puts at each option for the respondent to mark.
enum class MarkerKind { box, tick_line, digit };

// One that stands clear of all other ink.
struct Marker {
  Box at;
  Box digit;          // The marker itself, or the digit beside it. Empty when there is none.
  std::string value;  // What the digit reads as. Empty when that is not known.
};

// Markers one above another, from the top down.
using MarkerColumn = std::vector<Marker>;

// From left to right. Among them are chance columns, such as the "I" that starts each sentence.
std::vector<MarkerColumn> marker_columns(const Zone& zone, MarkerKind kind, const PrintedPages& pages);

double column_centre(const MarkerColumn& column);

// How far a marker's centre may be from its column's.
double column_slack(const PrintedPage& page);

// The kind that most items have a column of.
MarkerKind usual_marker(const std::vector<Zone>& zones, const PrintedPages& pages);

}  // namespace formtally
