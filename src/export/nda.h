#pragma once

#include <string>

#include "export/dataset.h"
#include "export/table.h"

namespace formtally {

// A submission to the NIMH Data Archive, completed from the roster. The table's name is the file's first
// line, such as "qids,1". Throws UsageError.
Table nda_table(Dataset& data);

}  // namespace formtally
