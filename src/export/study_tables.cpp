#include "export/study_tables.h"

#include <fmt/format.h>

#include "base/text.h"
#include "export/form_columns.h"

namespace formtally {
namespace {

// Gathers a column for each way of getting text, or a number, from the entries of a list.
template <typename Entry>
class ListTable {
 public:
  ListTable(const char* name, const std::vector<Entry>& entries)
      : entries_(entries), table_{.name = name, .rows = entries.size()} {}

  ListTable& text(std::string name, std::function<std::string(const Entry&)> get) {
    return add(std::move(name), ColumnType::text,
               [get](const Entry& entry) { return Cell{valid_utf8(get(entry))}; });
  }

  // These count from 1, so 0 is left empty.
  ListTable& number(std::string name, std::function<long(const Entry&)> get) {
    return add(std::move(name), ColumnType::integer,
               [get](const Entry& entry) { return get(entry) == 0 ? Cell{} : number_cell(get(entry)); });
  }

  Table table() { return std::move(table_); }

 private:
  ListTable& add(std::string name, ColumnType type, std::function<Cell(const Entry&)> cell) {
    table_.columns.push_back(
        {std::move(name), "", type, [cell, &entries = entries_](size_t row) { return cell(entries[row]); }});
    return *this;
  }

  const std::vector<Entry>& entries_;
  Table table_;
};

FormColumns identity_columns() {
  return {member_column("form_id", "The form's id, the same on every run and machine", &FormRecord::id),
          member_column("subject", "Subject id", &FormRecord::subject),
          member_column("visit", "Visit", &FormRecord::visit),
          member_column("date", "Date of the form", &FormRecord::date, ColumnType::date),
          member_column("instrument", "Instrument", &FormRecord::instrument_id),
          member_column("template", "Variant of the form", &FormRecord::template_id),
          {"status", "Status: complete, incomplete or review", ColumnType::text,
           [](const FormRecord& form) { return Cell{std::string(status_name(form.status))}; }}};
}

struct ResultsPlan {
  Table table;
  std::map<std::string, std::map<std::string, std::string>> item_names;
};

ResultsPlan plan_results(const Dataset& data) {
  ResultsPlan plan{{.name = "Results", .label = "Questionnaire results", .rows = data.forms().size()}};
  ColumnNames names;
  const auto add = [&](const FormColumns& columns, const Instrument* only = nullptr) {
    for (FormColumn column : columns) {
      column.name = names.claim(only != nullptr ? column_prefix(*only) + ' ' + column.name : column.name);
      plan.table.columns.push_back(bind_column(std::move(column), data.forms(), only));
    }
  };
  add(identity_columns());
  add(total_columns(data));
  add(attention_columns());
  for (const Instrument* instrument : data.instruments()) {
    for (const ItemSpec& item : instrument->items) {
      add({item_column(*instrument, item)}, instrument);
      plan.item_names[instrument->id][item.id] = plan.table.columns.back().name;
    }
    add(domain_columns(*instrument), instrument);
    add(derived_columns(*instrument), instrument);
  }
  add(gap_columns(data));
  add(field_columns(data));
  add(source_columns());
  return plan;
}

std::string codebook_type(const Column& column) {
  constexpr std::array kNames = {"text", "integer", "decimal", "date"};
  return kNames.at(static_cast<size_t>(column.type));
}

std::string codebook_values(const Column& column) {
  std::vector<std::string> values;
  values.reserve(column.choices.size());
  for (const Choice& choice : column.choices) {
    values.push_back(choice.label == choice.value ? choice.value : choice.value + " = " + choice.label);
  }
  return fmt::to_string(fmt::join(values, "; "));
}

}  // namespace

Table results_table(const Dataset& data) { return plan_results(data).table; }

std::map<std::string, std::map<std::string, std::string>> item_column_names(const Dataset& data) {
  return plan_results(data).item_names;
}

Table open_flags_table(const std::vector<ListedFlag>& flags) {
  return ListTable("Open flags", flags)
      .text("form_id", [](const ListedFlag& flag) { return flag.form->id; })
      .text("subject", [](const ListedFlag& flag) { return flag.form->subject; })
      .text("visit", [](const ListedFlag& flag) { return flag.form->visit; })
      .text("instrument", [](const ListedFlag& flag) { return flag.form->instrument_id; })
      .text("item", [](const ListedFlag& flag) { return flag.item != nullptr ? flag.item->id : ""; })
      .text("field", &ListedFlag::field)
      .text("flags", &ListedFlag::kinds)
      .text("reason", &ListedFlag::reason)
      .text("suggestion", &ListedFlag::suggestion)
      .text("file", [](const ListedFlag& flag) { return page_of_flag(flag).file; })
      .number("page", [](const ListedFlag& flag) { return page_of_flag(flag).page; })
      .table();
}

Table set_aside_table(const std::vector<SetAside>& pages) {
  return ListTable("Set aside", pages)
      .text("file", [](const SetAside& aside) { return aside.page.file; })
      .number("page", [](const SetAside& aside) { return aside.page.page; })
      .text("reason", &SetAside::reason)
      .text("detail", &SetAside::detail)
      .number("run", &SetAside::run)
      .table();
}

Table audit_table(const std::vector<AuditEntry>& entries) {
  return ListTable("Audit", entries)
      .number("number", &AuditEntry::number)
      .text("at", &AuditEntry::at)
      .text("who", &AuditEntry::who)
      .text("action", &AuditEntry::action)
      .text("form_id", &AuditEntry::form_id)
      .text("key", &AuditEntry::key)
      .text("old_value", &AuditEntry::old_value)
      .text("new_value", &AuditEntry::new_value)
      .text("reason", &AuditEntry::reason)
      .number("undoes", &AuditEntry::undoes)
      .number("undone_by", &AuditEntry::undone_by)
      .text("effects", &AuditEntry::effects)
      .text("previous_hash", &AuditEntry::previous_hash)
      .text("hash", &AuditEntry::hash)
      .table();
}

Table codebook_table(const Table& results) {
  return ListTable("Codebook", results.columns)
      .text("column", &Column::name)
      .text("label", &Column::label)
      .text("type", codebook_type)
      .text("values", codebook_values)
      .table();
}

}  // namespace formtally
