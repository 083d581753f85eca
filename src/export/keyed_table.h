#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/csv.h"
#include "export/dataset.h"

namespace formtally {

// Where a site's own table keeps what, by column number.
struct KeyedColumns {
  std::optional<size_t> form_id;
  std::optional<size_t> subject;
  std::optional<size_t> visit;
  std::optional<size_t> date;
  std::optional<size_t> file;
  std::optional<size_t> page;
  std::optional<size_t> instrument;
  std::map<std::string, std::map<std::string, size_t>> items;  // By instrument id and item id.
  std::map<std::string, size_t> totals;                        // By instrument id.
  std::vector<std::string> unused;                             // The other columns' headings.
};

struct KeyedTable {
  KeyedColumns columns;
  std::vector<CsvRow> rows;
  bool encoding_guessed = false;
};

// Knows the columns by their headings. Throws UsageError if it cannot tell forms or items from them.
KeyedTable read_keyed_table(const Dataset& data, std::string_view bytes, const std::string& name,
                            const std::string& encoding);

}  // namespace formtally
