#pragma once

#include "export/dataset.h"
#include "export/table.h"

namespace formtally {

// CDISC's QS domain: a row for each item, subscore and total that has a test code. Throws UsageError.
Table sdtm_table(Dataset& data);

}  // namespace formtally
