#pragma once

#include <string>
#include <vector>

#include "export/table.h"

namespace formtally {

// An Excel workbook with a sheet for each table. Throws Unfinished.
std::string write_xlsx(const std::vector<Table>& tables);

}  // namespace formtally
