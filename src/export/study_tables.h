#pragma once

#include <vector>

#include "export/dataset.h"
#include "export/table.h"
#include "form/decision.h"

// A table refers to what it is made from, which must outlive it.

namespace formtally {

// A row a form: the table of csv, xlsx, sav and dta.
Table results_table(const Dataset& data);

// The name of each item's column in that table, by instrument and item id.
std::map<std::string, std::map<std::string, std::string>> item_column_names(const Dataset& data);

Table open_flags_table(const std::vector<ListedFlag>& flags);
Table set_aside_table(const std::vector<SetAside>& pages);
Table audit_table(const std::vector<AuditEntry>& entries);

// A row for each column of `results`.
Table codebook_table(const Table& results);

}  // namespace formtally
