#pragma once

#include <string>

#include "export/table.h"

namespace formtally {

struct CsvStyle {
  bool guard_formulas = true;  // Put an apostrophe before text that a spreadsheet would run.
  bool mark_unicode = true;    // Start with a byte-order mark if anything is not ASCII: Excel needs it.
};

struct CsvText {
  std::string bytes;
  size_t guarded_cells = 0;
};

CsvText write_csv(const Table& table, const CsvStyle& style = {});

}  // namespace formtally
