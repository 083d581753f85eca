#pragma once

#include <vector>

#include "learn/learn.h"

namespace formtally {

// Takes the pen ink out of pictures that were computed from filled pages, now that the layout says where
// the print is. A mark left in the blank would be invisible on the form that it came from, so an item that
// cannot be cleaned gets a doubt. `copies` has the number of filled pages behind each layout page.
void retouch(Printing& printing, const std::vector<int>& copies);

}  // namespace formtally
