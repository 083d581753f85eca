#pragma once

#include "export/dataset.h"
#include "export/table.h"

namespace formtally {

// A file for REDCap's Data Import Tool. Throws UsageError.
Table redcap_table(Dataset& data);

// The data dictionary of a project that takes that file: a REDCap form for each instrument.
Table redcap_dictionary(Dataset& data);

}  // namespace formtally
