#include "export/redcap_form.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/error.h"
#include "base/text.h"

namespace formtally {
namespace {

// The options' own values where REDCap can use them all as codes; else their positions, from 1.
std::vector<std::string> redcap_codes(const std::vector<Choice>& choices, bool in_column_names) {
  const auto allowed = [&](unsigned char c) {
    return std::isalnum(c) != 0 && !(in_column_names && std::isupper(c) != 0);
  };
  const bool own = std::ranges::all_of(
      choices, [&](const Choice& choice) { return std::ranges::all_of(choice.value, allowed); });
  std::vector<std::string> codes;
  codes.reserve(choices.size());
  for (const Choice& choice : choices) codes.push_back(own ? choice.value : std::to_string(codes.size() + 1));
  return codes;
}

// REDCap shows labels as HTML and splits choices at bars and line breaks.
std::string redcap_label(std::string_view text) {
  std::string label;
  for (const char c : text) label += c == '<' ? "&lt;" : c == '|' ? "/" : c == '\n' ? " " : std::string(1, c);
  return label;
}

std::string redcap_choices(const std::vector<Choice>& choices, const std::vector<std::string>& codes) {
  std::vector<std::string> entries;
  entries.reserve(codes.size());
  for (size_t i = 0; i < codes.size(); ++i)
    entries.push_back(codes[i] + ", " + redcap_label(choices[i].label));
  return fmt::to_string(fmt::join(entries, " | "));
}

RedcapField plain_redcap_field(FormColumn column) {
  RedcapField field{.name = column.name, .label = redcap_label(column.label), .type = "text"};
  if (column.choices.empty()) {
    constexpr std::array kValidations = {"", "integer", "number", "date_ymd"};
    field.validation = kValidations.at(static_cast<size_t>(column.type));
  } else {
    const std::vector<std::string> codes = redcap_codes(column.choices, false);
    field.type = "radio";
    field.choices = redcap_choices(column.choices, codes);
    column.cell = [plain = column.cell, choices = column.choices, codes](const FormRecord& form) {
      const auto found = std::ranges::find(choices, plain(form).text, &Choice::value);
      return found == choices.end() ? Cell{} : Cell{codes[found - choices.begin()]};
    };
  }
  field.columns = {std::move(column)};
  return field;
}

RedcapField checkbox_redcap_field(const FormColumn& column, const ItemSpec& item) {
  const std::vector<std::string> codes = redcap_codes(column.choices, true);
  RedcapField field{column.name, redcap_label(column.label), "checkbox",
                    redcap_choices(column.choices, codes)};
  for (size_t i = 0; i < codes.size(); ++i) {
    const auto ticked = [&item, i](const FormRecord& form) {
      const std::vector<std::string>& values = settled_values(form, item.id);
      return values.empty() ? Cell{} : number_cell(std::ranges::count(values, item.values[i]));
    };
    field.columns.push_back({column.name + "___" + codes[i], "", ColumnType::integer, ticked});
  }
  return field;
}

RedcapForm redcap_form(const Dataset& data, const Instrument& instrument, ColumnNames& names) {
  RedcapForm form{.instrument = &instrument};
  const auto named = [&](FormColumn column) {
    column.name = names.claim(column_prefix(instrument) + ' ' + column.name);
    return column;
  };
  const auto add = [&](const FormColumns& columns) {
    for (const FormColumn& column : columns) form.fields.push_back(plain_redcap_field(named(column)));
  };
  add({member_column("form_id", "formtally's id of the form", &FormRecord::id),
       member_column("visit", "Visit", &FormRecord::visit),
       member_column("date", "Date of the form", &FormRecord::date, ColumnType::date)});
  for (const ItemSpec& item : instrument.items) {
    const FormColumn column = named(item_column(instrument, item));
    form.fields.push_back(item.multiple ? checkbox_redcap_field(column, item) : plain_redcap_field(column));
    form.fields.back().question = item.id;
  }
  add(domain_columns(instrument));
  if (!instrument.domains.empty()) {
    const size_t total = form.fields.size();
    add(total_columns(data));
    form.fields[total].highest = std::to_string(highest_total(instrument));
  }
  add(derived_columns(instrument));
  // An empty cell overwrites nothing on import, so a list that has emptied must say so.
  for (FormColumn column : gap_columns(data)) {
    column.cell = [list = column.cell](const FormRecord& record) {
      const Cell cell = list(record);
      return cell.text.empty() ? Cell{"none"} : cell;
    };
    add({column});
  }
  return form;
}

}  // namespace

std::vector<RedcapForm> redcap_forms(const Dataset& data, const std::vector<const Instrument*>& instruments) {
  const std::string& record_id = data.settings().record_id;
  ColumnNames names;
  if (names.claim(record_id) != record_id) {
    throw UsageError(fmt::format(
        "study.toml: export.record_id: \"{}\" is not a REDCap field name. Use lower-case letters, "
        "digits and underscores, 26 at most, starting with a letter.",
        record_id));
  }
  ColumnNames form_names;
  std::vector<RedcapForm> forms;
  for (const Instrument* instrument : instruments) {
    forms.push_back(redcap_form(data, *instrument, names));
    forms.back().name = form_names.claim(instrument->id);
  }
  return forms;
}

}  // namespace formtally
