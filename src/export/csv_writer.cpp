#include "export/csv_writer.h"

#include <algorithm>

#include "base/csv.h"

namespace formtally {

CsvText write_csv(const Table& table, const CsvStyle& style) {
  CsvText csv;
  std::vector<std::string> cells;
  cells.reserve(table.columns.size());
  for (const Column& column : table.columns) cells.push_back(column.name);
  csv.bytes = csv_line(cells);
  for (size_t row = 0; row < table.rows; ++row) {
    for (size_t i = 0; i < cells.size(); ++i) {
      cells[i] = table.columns[i].cell(row).text;
      if (!style.guard_formulas || table.columns[i].type != ColumnType::text || cells[i].empty()) continue;
      const size_t length = cells[i].size();
      cells[i] = spreadsheet_safe(cells[i]);
      csv.guarded_cells += cells[i].size() != length;
    }
    csv.bytes += csv_line(cells);
  }
  if (style.mark_unicode && std::ranges::any_of(csv.bytes, [](char c) { return (c & 0x80) != 0; })) {
    csv.bytes.insert(0, "\xEF\xBB\xBF");
  }
  return csv;
}

}  // namespace formtally
