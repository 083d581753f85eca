#pragma once

#include <optional>
#include <vector>

#include "form/instrument.h"
#include "learn/marker_shapes.h"

namespace formtally {

// How one printing sets its options, learned from the items that are plain to see.
struct OptionStyle {
  MarkerKind kind = MarkerKind::digit;
  MarkerShapes digits;         // By value. None when the printing has boxes or lines alone.
  MarkerShapes blank_markers;  // The box or the tick line, under kBlankMarker.
  bool has_digits = false;
  std::vector<std::string>
      other_digits;   // What most items are numbered, when that is not as the instrument has it.
  double drop = 0;    // From a row's baseline down to its marker's bottom edge.
  double indent = 0;  // From a heading's left edge to its markers' centre.
  double pitch = 0;   // The least usual step from one row to the next.
  std::vector<std::optional<double>> column_of_item;  // The centre of its markers, where that is plain.
};

constexpr const char* kBlankMarker = "marker";

OptionStyle learn_option_style(const Headings& headings, const Instrument& instrument,
                               const PrintedPages& pages);

// Where an item's markers are, or would be by those of its neighbours.
double column_for(const Heading& heading, const Headings& headings, const OptionStyle& style);

}  // namespace formtally
