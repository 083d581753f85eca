#include "export/keyed_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "export/form_columns.h"
#include "export/study_tables.h"

namespace formtally {
namespace {

using Headings = std::vector<std::string>;

// As people name an item's column: 1, Q1, item_01, qids_1, QIDS-SR 1, and its NDA or SDTM code.
Headings item_headings(const Instrument& instrument, const ItemSpec& item, const std::string& exported) {
  Headings names = item.codes.nda;
  names.insert(names.end(), {exported, item.codes.sdtm_code});
  const std::string prefix = column_prefix(instrument);
  for (const std::string& start : {std::string(), prefix, prefix + "sr", instrument.id}) {
    for (const char* word : {"", "q", "item", "question"}) {
      names.push_back(start + word + item.id);
      if (item.id.size() == 1) names.push_back(start + word + '0' + item.id);
    }
  }
  return names;
}

Headings total_headings(const Instrument& instrument) {
  const std::string prefix = column_prefix(instrument);
  Headings names = {
      prefix + "total", prefix + "srtotal", instrument.id + "total", prefix + "score", "total", "total score",
      "score"};
  names.insert(names.end(), instrument.total_codes.nda.begin(), instrument.total_codes.nda.end());
  return names;
}

// Headings by their key, which is the heading itself where that has no letters or digits of ours.
std::string keyed_heading(const std::string& heading) {
  const std::string key = heading_key(heading);
  return key.empty() ? heading : key;
}

class ColumnFinder {
 public:
  ColumnFinder(const Headings& header, std::string name)
      : header_(header), name_(std::move(name)), used_(header.size()) {
    for (size_t i = 0; i < header.size(); ++i) {
      if (!header[i].empty()) places_.emplace(keyed_heading(header[i]), i);
    }
  }

  // The column with the earliest of these names.
  std::optional<size_t> first_of(const Headings& names) {
    for (const std::string& name : names) {
      if (const auto column = only_one_of({name})) return column;
    }
    return std::nullopt;
  }

  // Two columns for one thing are refused: the choice between them would be a guess.
  std::optional<size_t> only_one_of(const Headings& names) {
    std::set<size_t> columns;
    for (const std::string& name : names) {
      const auto [first, last] = places_.equal_range(keyed_heading(name));
      for (auto place = first; place != last; ++place) columns.insert(place->second);
    }
    if (columns.empty()) return std::nullopt;
    if (columns.size() > 1) {
      throw UsageError(
          fmt::format(R"({}: the columns "{}" and "{}" name the same thing. Rename or remove one.)", name_,
                      header_[*columns.begin()], header_[*columns.rbegin()]));
    }
    used_[*columns.begin()] = true;
    return *columns.begin();
  }

  Headings unused() const {
    Headings headings;
    for (size_t i = 0; i < header_.size(); ++i) {
      if (!used_[i] && !header_[i].empty()) headings.push_back(header_[i]);
    }
    return headings;
  }

 private:
  const Headings& header_;
  std::string name_;
  std::multimap<std::string, size_t> places_;
  std::vector<bool> used_;
};

KeyedColumns find_keyed_columns(const Dataset& data, const Headings& header, const std::string& name) {
  ColumnFinder finder(header, name);
  KeyedColumns columns{
      .form_id = finder.first_of({"form_id"}),
      .subject = finder.first_of({"subject", "subject_id", "src_subject_id", "usubjid", "subjid",
                                  "participant", "participant_id", "patient", "patient_id",
                                  data.settings().record_id, "record_id", "study_id", "id"}),
      .visit = finder.first_of({"visit", "visit_name", "timepoint", "event", "redcap_event_name"}),
      .date = finder.first_of({"date", "visit_date", "interview_date"}),
      .file = finder.first_of({"source_file", "file", "file_name", "scan"}),
      .page = finder.first_of({"source_pages", "page", "pages"}),
      .instrument = finder.first_of({"instrument"})};
  const auto exported = item_column_names(data);
  for (const Instrument* instrument : data.instruments()) {
    for (const ItemSpec& item : instrument->items) {
      const auto column =
          finder.only_one_of(item_headings(*instrument, item, exported.at(instrument->id).at(item.id)));
      if (column) columns.items[instrument->id][item.id] = *column;
    }
    if (instrument->domains.empty()) continue;
    if (const auto column = finder.first_of(total_headings(*instrument)))
      columns.totals[instrument->id] = *column;
    if (!columns.visit) columns.visit = finder.first_of({column_prefix(*instrument) + "visit"});
  }
  columns.unused = finder.unused();
  return columns;
}

}  // namespace

KeyedTable read_keyed_table(const Dataset& data, std::string_view bytes, const std::string& name,
                            const std::string& encoding) {
  // A row of answers holds 1, 2 and 3 too, so a header is known by the column that names the form.
  const auto is_header = [](const Headings& cells) {
    return std::ranges::any_of(cells,
                               [&](const std::string& cell) {
                                 const std::string key = heading_key(cell);
                                 return key.ends_with("id") || key == "subject" || key == "participant" ||
                                        key == "patient" || key.ends_with("file");
                               }) &&
           std::ranges::count(cells, std::string()) + 2 <= std::ssize(cells) &&
           std::ranges::any_of(cells, [](const std::string& cell) { return cell.ends_with('1'); });
  };
  CsvTable csv = read_csv(bytes, name, {encoding, is_header});
  KeyedTable table{find_keyed_columns(data, csv.header, name), std::move(csv.rows), csv.encoding_guessed};
  const KeyedColumns& columns = table.columns;
  if (!columns.form_id && !columns.subject && !columns.file) {
    throw UsageError(
        fmt::format("{}: no column says which form a row is. Name one subject, file or form_id.", name));
  }
  if (columns.items.empty()) {
    const Instrument& instrument = *data.instruments().front();
    const std::string& item = instrument.items.front().id;
    throw UsageError(
        fmt::format("{0}: no column is named for an item. Use headings such as {1}, q{1} or {2}.", name, item,
                    item_column_names(data).at(instrument.id).at(item)));
  }
  return table;
}

}  // namespace formtally
