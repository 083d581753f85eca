#include "export/compare.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "export/keyed_match.h"
#include "export/table.h"

namespace formtally {
namespace {

// What statistics packages and people write for no answer.
constexpr std::array kUsualMissingCodes = {"", ".", "-", "na", "n/a", "#n/a", "nan", "null"};

// 2 for "2.0", "2,00" and "02", as other programs write a whole number.
std::string plain_number(const std::string& text) {
  const size_t point = std::min(text.find_first_of(".,"), text.size());
  const std::string whole = text.substr(0, point);
  if (!all_digits(whole) || text.find_first_not_of('0', point + 1) != std::string::npos) return text;
  return whole.substr(std::min(whole.find_first_not_of('0'), whole.size() - 1));
}

// The item's own spelling of a value, or nothing.
std::optional<std::string> as_value_of(const ItemSpec& item, const std::string& text) {
  if (std::ranges::count(item.values, text) > 0) return text;
  for (const std::string& value : item.values) {
    if (lower_case(value) == lower_case(text) || value == plain_number(text)) return value;
  }
  return std::nullopt;
}

std::string joined_values(std::vector<std::string> values) {
  std::ranges::sort(values, natural_less);
  return fmt::to_string(fmt::join(values, "|"));
}

struct KeyedValue {
  std::string text;
  bool valid = true;
};

KeyedValue keyed_value(const ItemSpec& item, const std::string& text) {
  if (const auto value = as_value_of(item, text)) return {*value};
  std::string list = text;
  std::ranges::replace_if(
      list, [](char c) { return c == ';' || c == ','; }, '|');
  std::vector<std::string> values;
  for (const std::string& part : split(list, '|')) {
    const auto value = item.multiple ? as_value_of(item, std::string(trimmed(part))) : std::nullopt;
    if (!value) return {text, false};
    values.push_back(*value);
  }
  return {joined_values(values)};
}

std::string shown_value(const std::string& value) { return value.empty() ? "empty" : value; }

class Comparer {
 public:
  Comparer(const Dataset& data, const CompareRequest& request, const KeyedColumns& columns,
           Comparison& result)
      : data_(data), request_(request), columns_(columns), result_(result) {}

  void compare(const FormRecord& form, const CsvRow& row) {
    const bool touched = std::ranges::any_of(
        form.items, [](const auto& item) { return item.second.state == ItemState::reviewed; });
    const std::optional<MachineForm> machine =
        touched ? find_machine_form(data_.study(), form.id) : std::nullopt;
    const std::map<std::string, size_t>& items = columns_.items.at(form.instrument_id);
    for (const ItemSpec& item : data_.instrument_of(form).items) {
      if (!items.contains(item.id)) continue;
      const std::string& cell = row.cells[items.at(item.id)];
      const KeyedValue keyed =
          !as_value_of(item, cell) && is_missing(cell) ? KeyedValue{} : keyed_value(item, cell);
      Disagreement found = place(form, row, &item);
      found.keyed = keyed.text;
      if (!keyed.valid) found.note = "not one of the item's values";
      compare_item(form, machine ? machine->items : form.items, found);
    }
    compare_total(form, row);
  }

 private:
  bool is_missing(const std::string& cell) const {
    return std::ranges::count(kUsualMissingCodes, lower_case(cell)) > 0 ||
           std::ranges::any_of(request_.missing_codes, [&](const std::string& code) {
             return lower_case(code) == lower_case(cell) ||
                    (cell_number({code}) && cell_number({code}) == cell_number({cell}));
           });
  }

  static Disagreement place(const FormRecord& form, const CsvRow& row, const ItemSpec* item) {
    return {row.line,
            form.id,
            form.subject,
            form.visit,
            page_of_flag({&form, item}),
            item != nullptr ? item->id : "total"};
  }

  // `found` has all but what was read.
  void compare_item(const FormRecord& form, const Answers& reading, Disagreement found) {
    const Instrument& instrument = data_.instrument_of(form);
    const auto is_skipped_zero = [&](const Answers& answers) {
      return found.keyed == "0" && instrument.partner(found.item) != nullptr &&
             presence(instrument, answers, found.item) == Presence::skipped;
    };
    const auto read = reading.find(found.item);
    const bool reviewed =
        form.items.contains(found.item) && form.items.at(found.item).state == ItemState::reviewed;
    const std::string now = joined_values(settled_values(form, found.item));
    if (read == reading.end() || read->second.state == ItemState::flagged ||
        read->second.state == ItemState::reviewed) {
      ++result_.flagged;
    } else if (is_skipped_zero(reading)) {
      ++result_.skipped_zeros;
    } else {
      ++result_.compared;
      found.read = joined_values(read->second.values);
      if (found.read != found.keyed) {
        if (reviewed && now != found.read) found.note = "since corrected to " + shown_value(now);
        return result_.disagreements.push_back(std::move(found));
      }
      ++result_.agreed;
    }
    if (!reviewed || now == found.keyed || is_skipped_zero(form.items)) return;
    found.read = now;
    found.note = "a reviewer's value";
    result_.others.push_back(std::move(found));
  }

  void compare_total(const FormRecord& form, const CsvRow& row) {
    const auto column = columns_.totals.find(form.instrument_id);
    if (column == columns_.totals.end() || !form.score.total.value || is_missing(row.cells[column->second]))
      return;
    Disagreement found = place(form, row, nullptr);
    found.keyed = plain_number(row.cells[column->second]);
    found.read = std::to_string(*form.score.total.value);
    if (found.keyed != found.read) result_.others.push_back(std::move(found));
  }

  const Dataset& data_;
  const CompareRequest& request_;
  const KeyedColumns& columns_;
  Comparison& result_;
};

std::vector<std::string> notes_on_columns(const Dataset& data, const KeyedColumns& columns) {
  std::vector<std::string> notes = data.warnings();
  if (!columns.unused.empty())
    notes.push_back(fmt::format("Columns not used: {}.", fmt::join(columns.unused, ", ")));
  for (const Instrument* instrument : data.instruments()) {
    const auto found = columns.items.find(instrument->id);
    if (found == columns.items.end()) continue;
    std::vector<std::string> absent;
    for (const ItemSpec& item : instrument->items) {
      if (!found->second.contains(item.id)) absent.push_back(item.id);
    }
    if (!absent.empty())
      notes.push_back(
          fmt::format("Items of {} with no column: {}.", instrument->name, fmt::join(absent, ", ")));
  }
  return notes;
}

}  // namespace

Comparison compare_with_keyed(Study& study, const CompareRequest& request) {
  const std::string bytes = read_file(request.keyed);
  const ExportRequest selection{.filter = request.filter};
  const Dataset data(study, selection);
  if (data.forms().empty())
    throw UsageError("There are no forms to compare. Scan some, or loosen the filters.");
  const KeyedTable table = read_keyed_table(data, bytes, request.keyed.string(), request.encoding);
  const KeyedMatcher matcher(data, table);
  Comparison result{.rows = static_cast<int>(table.rows.size()),
                    .notes = notes_on_columns(data, table.columns)};
  if (table.encoding_guessed)
    result.notes.emplace_back(
        "The table is not Unicode and was read as Windows-1252. If that is wrong, add --encoding.");
  Comparer comparer(data, request, table.columns, result);
  std::map<const FormRecord*, int> lines;
  for (const CsvRow& row : table.rows) {
    const KeyedMatch match = matcher.match(row);
    if (match.form == nullptr) {
      result.unmatched.push_back({row.line, match.why_not});
    } else if (!lines.try_emplace(match.form, row.line).second) {
      result.unmatched.push_back(
          {row.line, fmt::format("line {} is of the same form", lines.at(match.form))});
    } else {
      comparer.compare(*match.form, row);
    }
  }
  result.forms = lines.size();
  result.forms_without_row = data.forms().size() - lines.size();
  return result;
}

}  // namespace formtally
