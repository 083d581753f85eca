#pragma once

#include <string>
#include <vector>

#include "learn/place_items.h"
#include "learn/variant.h"

// The checks that need more than one item's options. Each gives plain sentences.

namespace formtally {

// Items that are repeated, out of order, numbered as another, or followed by one that the instrument lacks.
std::vector<std::string> order_problems(const VariantFit& fit, const PrintedPages& pages);

// Gives a fault to both halves of an either/or pair that each use the other's words.
void check_pairs(std::vector<PlacedItem>& items, const VariantFit& fit, const Instrument& instrument,
                 const PrintedPages& pages);

// The items that a pen seems to have marked.
std::vector<std::string> marked_items(const std::vector<PlacedItem>& items, const OptionStyle& style,
                                      const PrintedPages& pages);

}  // namespace formtally
