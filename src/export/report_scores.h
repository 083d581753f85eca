#pragma once

#include "export/dataset.h"
#include "export/html.h"

namespace formtally {

// A histogram of totals over the severity bands, for each instrument that has a total.
Markup spread_section(const Dataset& data);

// Each subject's totals over visits, with response and remission.
Markup subjects_section(const Dataset& data);

}  // namespace formtally
