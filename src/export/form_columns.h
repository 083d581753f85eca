#pragma once

#include <functional>
#include <string>
#include <vector>

#include "export/dataset.h"
#include "export/table.h"

// The columns that the formats with a row a form have in common.

namespace formtally {

// A Column that is not yet tied to the rows of a table.
struct FormColumn {
  std::string name;
  std::string label;
  ColumnType type = ColumnType::text;
  std::function<Cell(const FormRecord&)> cell;
  std::vector<Choice> choices;
  bool explains_gaps = false;
};

using FormColumns = std::vector<FormColumn>;

// Rows without a form are empty, and so are those of another instrument if one is given.
// The column refers to `rows`, which must outlive it.
Column bind_column(FormColumn column, const FormList& rows, const Instrument* only = nullptr);

// "qids", as in qids_1.
std::string column_prefix(const Instrument& instrument);

// The names of these are plain words: each format makes its own names of them.
FormColumn member_column(std::string name, std::string label, std::string FormRecord::*member,
                         ColumnType type = ColumnType::text);
FormColumn item_column(const Instrument& instrument, const ItemSpec& item);
FormColumn domain_column(const Instrument& instrument, size_t index);
// Those of several items: a domain of one would only repeat that item's column.
FormColumns domain_columns(const Instrument& instrument);
// Total, its range, severity and, if the study asks for it, the prorated total.
FormColumns total_columns(const Dataset& data);
FormColumns derived_columns(const Instrument& instrument);
// A column for each reason that an item has no value, which lists those items.
FormColumns gap_columns(const Dataset& data);
// Safety alerts and the form's own flags.
FormColumns attention_columns();
FormColumns field_columns(const Dataset& data);
FormColumns source_columns();

}  // namespace formtally
