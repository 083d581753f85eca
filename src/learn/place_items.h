#pragma once

#include <string>
#include <vector>

#include "form/layout.h"
#include "learn/option_style.h"

namespace formtally {

struct PlacedItem {
  size_t item = 0;                                  // Its index in the template.
  std::vector<std::pair<size_t, ItemPlace>> parts;  // By page: two when it is broken over a page.

  std::string fault;  // Completes "Item 7 ...". With a fault, the places are only a guess.
};

// Finds the options under each heading that was found. `filled` allows for a pen's marks.
std::vector<PlacedItem> place_items(const Headings& headings, const Instrument& instrument,
                                    const OptionStyle& style, const PrintedPages& pages, bool filled);

}  // namespace formtally
