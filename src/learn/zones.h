#pragma once

#include <vector>

#include "learn/headings.h"

namespace formtally {

// A part of a page where one item's options may be.
struct Zone {
  size_t page = 0;
  Box area;
};

// One printed line within a zone.
struct Row {
  Box at;
  double baseline = 0;
  std::vector<Box> glyphs;       // From left to right.
  bool starts_sentence = false;  // The row above ends one, by its punctuation or by stopping short.
};

// From a heading down to the next, and across to the next column.
Zone zone_under(const Heading& heading, const Headings& headings, const PrintedPages& pages);

// Where an item may go on after a column or page break, likeliest first.
std::vector<Zone> zones_after_break(const Heading& heading, const Headings& headings,
                                    const PrintedPages& pages);

std::vector<Row> rows_in(const Zone& zone, const PrintedPages& pages);

}  // namespace formtally
