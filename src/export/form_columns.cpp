#include "export/form_columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace formtally {
namespace {

constexpr size_t kMostIntegerDigits = 9;  // Fits Stata's long.

// A number that can be typed as one and still reads the same: not 007.
bool is_plain_integer(const std::string& text) {
  return all_digits(text) && text.size() <= kMostIntegerDigits && (text == "0" || text.front() != '0');
}

std::vector<Choice> yes_or_no() { return {{"0", "No"}, {"1", "Yes"}}; }

// A sum lacks a value for the weightiest reason that one of its items has.
Cell sum_cell(const Instrument& instrument, const FormRecord& form, const Tally& sum, const Domain* domain) {
  if (sum.value) return number_cell(sum.value);
  const auto open = [&](const auto& entry) {
    return entry.second.state == ItemState::flagged &&
           (domain != nullptr ? std::ranges::count(domain->items, entry.first) > 0
                              : instrument.scores(entry.first));
  };
  return {"", std::ranges::any_of(form.items, open) ? Presence::awaiting_review : Presence::unanswered};
}

void add_word(std::string& words, std::string_view word) {
  if (!words.empty()) words += ' ';
  words += word;
}

Cell field_cell(const FormRecord& form, const FieldSpec& spec) {
  const Field* field = form.find_field(spec.name);
  const auto value = field != nullptr ? settled_value(*field) : std::nullopt;
  if (!value) return {};
  return {spec.kind != FieldKind::checkbox ? *value : *value == "true" ? "1" : "0"};
}

FormColumn field_column(const Dataset& data, const FieldSpec& spec) {
  FormColumn column{"field " + spec.name, spec.label.empty() ? spec.name : spec.label, ColumnType::text,
                    [&spec](const FormRecord& form) { return field_cell(form, spec); }};
  // A field holds whatever was keyed, so it gets a type only if every value fits that type.
  const auto all_fit = [&](const auto& fits) {
    return std::ranges::all_of(data.every_form(), [&](const FormRecord& form) {
      const Cell cell = field_cell(form, spec);
      return cell.text.empty() || fits(cell);
    });
  };
  if (spec.kind == FieldKind::checkbox) {
    column.type = ColumnType::integer;
    column.choices = yes_or_no();
  } else if (spec.kind == FieldKind::number &&
             all_fit([](const Cell& cell) { return is_plain_integer(cell.text); })) {
    column.type = ColumnType::integer;
  } else if (spec.kind == FieldKind::date &&
             all_fit([](const Cell& cell) { return cell_day(cell).has_value(); })) {
    column.type = ColumnType::date;
  }
  return column;
}

Cell source_files(const FormRecord& form) {
  std::vector<std::string> files;
  for (const FormPage& page : form.pages) files.push_back(valid_utf8(page.ref.file));
  if (!files.empty() && std::ranges::count(files, files.front()) == std::ssize(files)) return {files.front()};
  return {fmt::to_string(fmt::join(files, " | "))};
}

}  // namespace

Column bind_column(FormColumn column, const FormList& rows, const Instrument* only) {
  auto cell = [of_form = std::move(column.cell), &rows, only](size_t row) {
    const FormRecord* form = rows[row];
    return form != nullptr && (only == nullptr || form->instrument_id == only->id) ? of_form(*form) : Cell{};
  };
  return {std::move(column.name), std::move(column.label),   column.type,
          std::move(cell),        std::move(column.choices), column.explains_gaps};
}

std::string column_prefix(const Instrument& instrument) {
  return instrument.prefix.empty() ? instrument.id : instrument.prefix;
}

FormColumn member_column(std::string name, std::string label, std::string FormRecord::*member,
                         ColumnType type) {
  return {std::move(name), std::move(label), type,
          [member](const FormRecord& form) { return Cell{form.*member}; }};
}

FormColumn item_column(const Instrument& instrument, const ItemSpec& item) {
  const bool numeric = !item.multiple && std::ranges::all_of(item.values, is_plain_integer);
  FormColumn column{.name = item.id,
                    .label = fmt::format("{} item {}", instrument.name, item.id),
                    .type = numeric ? ColumnType::integer : ColumnType::text,
                    .explains_gaps = true};
  if (!item.label.empty() && item.label != item.id) column.label += ": " + item.label;
  for (size_t i = 0; i < item.values.size(); ++i) {
    column.choices.push_back(
        {item.values[i], item.value_labels.empty() ? item.values[i] : item.value_labels[i]});
  }
  column.cell = [&instrument, &item](const FormRecord& form) -> Cell {
    const std::vector<std::string>& values = settled_values(form, item.id);
    if (values.empty()) return {"", presence(instrument, form.items, item.id)};
    return {values.size() == 1 ? values.front() : fmt::to_string(fmt::join(values, "|"))};
  };
  return column;
}

FormColumn domain_column(const Instrument& instrument, size_t index) {
  const Domain& domain = instrument.domains.at(index);
  return {.name = domain.id,
          .label = fmt::format("{} domain: {}", instrument.name, domain.label),
          .type = ColumnType::integer,
          .cell =
              [&instrument, &domain, index](const FormRecord& form) {
                return sum_cell(instrument, form, form.score.domains.at(index), &domain);
              },
          .explains_gaps = true};
}

FormColumns domain_columns(const Instrument& instrument) {
  FormColumns columns;
  for (size_t i = 0; i < instrument.domains.size(); ++i) {
    if (instrument.domains[i].items.size() > 1) columns.push_back(domain_column(instrument, i));
  }
  return columns;
}

FormColumns total_columns(const Dataset& data) {
  const auto total = [&data](const FormRecord& form) {
    return form.score.domains.empty() ? Cell{}
                                      : sum_cell(data.instrument_of(form), form, form.score.total, nullptr);
  };
  const auto bound = [](int Tally::*end) {
    return [end](const FormRecord& form) {
      return form.score.domains.empty() || form.not_performed ? Cell{} : number_cell(form.score.total.*end);
    };
  };
  FormColumns columns = {
      {"total", "Total score", ColumnType::integer, total, {}, true},
      {"total_min", "Lowest that the total can be", ColumnType::integer, bound(&Tally::low)},
      {"total_max", "Highest that the total can be", ColumnType::integer, bound(&Tally::high)},
      {"severity", "Severity band of the total", ColumnType::text,
       [](const FormRecord& form) { return Cell{form.score.severity}; }},
  };
  if (data.prorate()) {
    columns.push_back({"total_prorated", "Total, estimated where a few items are unanswered",
                       ColumnType::decimal, [](const FormRecord& form) {
                         return Cell{form.score.prorated ? fmt::format("{:.1f}", *form.score.prorated) : ""};
                       }});
  }
  return columns;
}

FormColumns derived_columns(const Instrument& instrument) {
  if (!instrument.derived) return {};
  const DerivedScale& scale = *instrument.derived;
  Domain whole;
  for (const Domain& domain : scale.domains)
    whole.items.insert(whole.items.end(), domain.items.begin(), domain.items.end());
  const auto total = [&instrument, whole](const FormRecord& form) {
    return sum_cell(instrument, form, form.score.derived.value().total, &whole);
  };
  const auto severity = [](const FormRecord& form) { return Cell{form.score.derived.value().severity}; };
  return {{"derived " + scale.id,
           fmt::format("{} total, derived from {}", scale.name, instrument.name),
           ColumnType::integer,
           total,
           {},
           true},
          {"derived severity", fmt::format("Severity band of the derived {}", scale.name), ColumnType::text,
           severity}};
}

FormColumns gap_columns(const Dataset& data) {
  FormColumns columns;
  for (const Presence gap : kGaps) {
    const auto items = [&data, gap](const FormRecord& form) {
      const Instrument& instrument = data.instrument_of(form);
      Cell cell;
      for (const ItemSpec& item : instrument.items) {
        if (presence(instrument, form.items, item.id) == gap) add_word(cell.text, item.id);
      }
      return cell;
    };
    columns.push_back({std::string(presence_name(gap)),
                       "Items without a value: " + lower_case(gap_label(gap)), ColumnType::text, items});
  }
  columns.push_back({"not_performed", "Staff marked the form as not performed", ColumnType::integer,
                     [](const FormRecord& form) { return number_cell(form.not_performed); }, yes_or_no()});
  return columns;
}

FormColumns attention_columns() {
  const auto level = [](const FormRecord& form) {
    return Cell{form.alerts.empty()                                ? ""
                : std::ranges::any_of(form.alerts, &Alert::urgent) ? "urgent"
                                                                   : "alert"};
  };
  const auto seen_by = [](const FormRecord& form) {
    return form.alerts.empty() || std::ranges::any_of(form.alerts, &Alert::open)
               ? Cell{}
               : Cell{form.alerts.front().acknowledged_by};
  };
  const auto flags = [](const FormRecord& form) {
    Cell cell;
    for (const Flag& flag : form.flags) add_word(cell.text, flag.kind);
    return cell;
  };
  return {{"safety_alert", "Alert on the safety item: alert or urgent", ColumnType::text, level},
          {"alert_seen_by", "Who acknowledged the alert", ColumnType::text, seen_by},
          {"flags", "The form's own open flags", ColumnType::text, flags}};
}

FormColumns field_columns(const Dataset& data) {
  FormColumns columns;
  std::set<std::string> names;
  for (const Template* variant : data.templates()) {
    for (const FieldSpec& spec : variant->fields) {
      if (names.insert(spec.name).second) columns.push_back(field_column(data, spec));
    }
  }
  if (columns.empty()) return columns;
  columns.push_back({"fields_unread", "Write-in fields that are filled in but have no value yet",
                     ColumnType::text, [](const FormRecord& form) {
                       Cell cell;
                       for (const Field& field : form.fields) {
                         if (field.filled && !field.reviewed && !settled_value(field))
                           add_word(cell.text, field.name);
                       }
                       return cell;
                     }});
  return columns;
}

FormColumns source_columns() {
  const auto pages = [](const FormRecord& form) {
    Cell cell;
    for (const FormPage& page : form.pages) {
      if (page.ref.page > 0) add_word(cell.text, std::to_string(page.ref.page));
    }
    return cell;
  };
  return {{"source_file", "The scan's file, or each page's", ColumnType::text, source_files},
          {"source_pages", "Each page's number within its file", ColumnType::text, pages}};
}

}  // namespace formtally
