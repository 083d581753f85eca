#pragma once

#include <string>

#include "export/table.h"

namespace formtally {

enum class StatFormat { sav, dta, xpt };

// An SPSS, Stata or SAS transport file with the table's labels. Throws UsageError for text that is too long
// for the format.
std::string write_stat_file(const Table& table, StatFormat format);

}  // namespace formtally
