#pragma once

#include <optional>
#include <string>
#include <vector>

#include "learn/option_style.h"

namespace formtally {

// A place in an item's column where an option may be: a clear marker, or the start of a row that has none.
struct Slot {
  size_t page = 0;
  Point foot;  // The middle of the marker's bottom edge.
  std::optional<Marker> marker;
  bool starts_sentence = false;
  bool after_gap = false;      // Far below the row before it.
  std::vector<ShapeFit> fits;  // For each of the item's values. None when the marker speaks for itself.
};

struct SlotSearch {
  const PrintedPages& pages;
  const OptionStyle& style;
  const std::vector<std::string>& values;
};

// From the top down, in the column whose centre is at `column`.
std::vector<Slot> slots_in(const Zone& zone, double column, const SlotSearch& search);

struct SlotChoice {
  std::vector<Slot> slots;  // One for each value; or, after a fault, perhaps none.
  std::string fault;        // Completes "Item 7 ...". Empty when the choice can be trusted.
};

// Gives each value its slot, in order. A blank must show every marker; a filled page may hide a few.
SlotChoice choose_slots(const std::vector<Slot>& slots, const SlotSearch& search, bool filled);

// The marker's box, whether it was seen or fitted.
Box marker_box(const Slot& slot, size_t value);

// Whether the marker of that value is plain to see there.
bool is_plain(const Slot& slot, size_t value);

}  // namespace formtally
