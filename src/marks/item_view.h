#pragma once

#include <vector>

#include "align/fit.h"
#include "form/layout.h"
#include "form/marks.h"

namespace formtally {

// For each item of the page, whether its own print is on the sheet where the fit says it is.
std::vector<ItemView> view_items(const Fit& fit, const Reference& blank, const LayoutPage& page);

}  // namespace formtally
