#include "identity/roster.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/csv.h"
#include "base/date.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"

namespace formtally {
namespace {

struct RosterColumn {
  std::string_view meaning;
  std::string RosterRow::*member;
  std::string_view headings;  // As heading_key gives them, the most telling first.
  bool of_subject = false;    // The same at every visit.
};

constexpr std::array<RosterColumn, 7> kRosterColumns = {{
    {"subject", &RosterRow::subject,
     "subject subjectid srcsubjectid subjid subjectnumber subjectno participant participantid patientid "
     "recordid usubjid id studyid patient"},
    {"visit", &RosterRow::visit,
     "visit visitname visitid timepoint event eventname redcapeventname visitnumber visitnum visitno "
     "session"},
    {"date", &RosterRow::date, "date visitdate interviewdate dateofvisit assessmentdate"},
    {"birth date", &RosterRow::birth_date, "birthdate dateofbirth dob birthday brthdtc born", true},
    {"subject key", &RosterRow::subject_key, "subjectkey guid ndaguid ndarguid", true},
    {"sex", &RosterRow::sex, "sex sexatbirth gender", true},
    {"age", &RosterRow::age_months, "interviewage agemonths ageinmonths"},
}};

std::optional<size_t> column_for(const RosterColumn& wanted, const std::vector<std::string>& header) {
  for (const std::string& key : split(wanted.headings, ' ')) {
    for (size_t i = 0; i < header.size(); ++i) {
      if (heading_key(header[i]) == key) return i;
    }
  }
  return std::nullopt;
}

void refuse_doubled_column(const CsvTable& table, size_t column, std::string_view name) {
  const std::string key = heading_key(table.header[column]);
  const auto alike = [&](const std::string& heading) { return heading_key(heading) == key; };
  if (std::count_if(table.header.begin(), table.header.end(), alike) > 1) {
    throw UsageError(fmt::format("{}: two columns are headed \"{}\". Rename or remove one.", name,
                                 printable(table.header[column])));
  }
}

std::vector<RosterRow> roster_rows(const CsvTable& table, std::string_view name) {
  std::vector<RosterRow> rows(table.rows.size());
  for (size_t r = 0; r < rows.size(); ++r) {
    rows[r].line = table.rows[r].line;
    for (size_t c = 0; c < table.header.size(); ++c) {
      rows[r].columns.emplace(heading_key(table.header[c]), table.rows[r].cells[c]);
    }
  }
  for (const RosterColumn& wanted : kRosterColumns) {
    const std::optional<size_t> column = column_for(wanted, table.header);
    if (!column) continue;
    refuse_doubled_column(table, *column, name);
    for (size_t r = 0; r < rows.size(); ++r) rows[r].*wanted.member = table.rows[r].cells[*column];
  }
  return rows;
}

bool stands_for_no_date(std::string_view cell) {
  const std::string key = heading_key(cell);
  return key.empty() || key == "na" || key == "nan" || key == "null" || key == "none" || key == "tbd" ||
         key == "unknown";
}

// "05-Mar-58" as a birth date is not in 2058.
std::string born_in_the_past(std::string iso, std::string_view written) {
  constexpr std::string_view kLatestShortYear = "2020";  // No one born later fills in these forms yet.
  const std::string year = iso.substr(0, 4);
  if (year > kLatestShortYear && written.find(year) == std::string_view::npos) iso.replace(0, 2, "19");
  return iso;
}

void standardise_dates(std::vector<RosterRow>& rows, std::string_view name, DateOrder order) {
  for (const auto member : {&RosterRow::date, &RosterRow::birth_date}) {
    std::vector<std::string> column;
    column.reserve(rows.size());
    for (const RosterRow& row : rows) column.push_back(row.*member);
    const DateOrder proven = order == DateOrder::unknown ? date_order_of(column) : order;
    for (RosterRow& row : rows) {
      std::string& cell = row.*member;
      const ParsedDate date = parse_date(cell, proven);
      if (!date && !stands_for_no_date(cell)) {
        throw UsageError(fmt::format(
            "{}: line {}: {}. Write dates as YYYY-MM-DD{}.", name, row.line, date.problem,
            date.ambiguous ? R"(, or set date_order to "dmy" or "mdy" under [identity] in study.toml)" : ""));
      }
      cell = date && member == &RosterRow::birth_date ? born_in_the_past(date.iso, cell) : date.iso;
    }
  }
}

bool is_scientific_notation(const std::string& id) {
  const size_t exponent = upper_case(id).find("E+");
  return exponent != std::string::npos && id.find_first_not_of("0123456789.,") == exponent;
}

void check_roster_ids(const RosterRow& row, std::string_view name, bool encoding_guessed) {
  const auto refusal = [&](const std::string& cause) {
    return UsageError(fmt::format("{}: line {}: {}.", name, row.line, cause));
  };
  if (row.subject.empty()) throw refusal("the subject is empty. Fill it in or remove the row");
  if (is_scientific_notation(row.subject)) {
    throw refusal(
        fmt::format("a spreadsheet has shortened the id to {}. Format the column as text, enter the "
                    "ids again and save",
                    row.subject));
  }
  const std::string both = row.subject + " " + row.visit;
  if (both.find('\n') != std::string::npos)
    throw refusal("the subject or visit holds a line break. Remove it");
  // Elsewhere a wrongly guessed letter does no harm, but these two end up in the data.
  if (encoding_guessed && std::any_of(both.begin(), both.end(), [](unsigned char c) { return c >= 0x80; })) {
    throw refusal(
        fmt::format("the file does not say its encoding, so \"{}\" may be misread. Save it as CSV "
                    "UTF-8, or set roster_encoding under [identity] in study.toml, such as to "
                    "\"windows-1252\"",
                    trimmed(both)));
  }
}

}  // namespace

Roster Roster::load(const IdentitySettings& settings) {
  if (settings.roster.empty()) return {};
  return parse(read_file(settings.roster), printable(settings.roster.string()), settings);
}

Roster Roster::parse(std::string_view bytes, std::string_view name, const IdentitySettings& settings) {
  const auto has_subject = [](const auto& cells) { return column_for(kRosterColumns[0], cells).has_value(); };
  const CsvTable table = read_csv(bytes, name, {settings.roster_encoding, has_subject});
  if (!has_subject(table.header)) {
    throw UsageError(
        fmt::format("{}: no column is headed \"subject\"; the columns are {}. Rename the one that "
                    "holds the ids.",
                    name, printable(listed(table.header))));
  }
  if (table.rows.empty()) throw UsageError(fmt::format("{}: it lists no subject. Add a row for each.", name));
  std::vector<RosterRow> rows = roster_rows(table, name);
  standardise_dates(rows, name, date_order_named(settings.date_order));
  Roster roster;
  for (RosterRow& row : rows) {
    check_roster_ids(row, name, table.encoding_guessed);
    roster.add(std::move(row), name);
  }
  return roster;
}

void Roster::add(RosterRow row, std::string_view name) {
  bool repeated = false;
  for (const RosterRow* earlier : rows_of(row.subject)) {
    const bool same_visit = visit_key(earlier->visit) == visit_key(row.visit);
    repeated = repeated || same_visit;
    for (const RosterColumn& column : kRosterColumns) {
      const std::string& before = earlier->*column.member;
      const std::string& now = row.*column.member;
      const bool must_agree = column.member == &RosterRow::subject ||
                              (same_visit && column.member != &RosterRow::visit) ||
                              (column.of_subject && !before.empty() && !now.empty());
      if (!must_agree || before == now) continue;
      throw UsageError(fmt::format("{}: lines {} and {} are about one {} but differ in the {}. Correct one.",
                                   name, earlier->line, row.line,
                                   same_visit && !row.visit.empty() ? "visit" : "subject", column.meaning));
    }
  }
  if (repeated) return;
  by_subject_[lower_case(row.subject)].push_back(rows_.size());
  rows_.push_back(std::move(row));
}

std::vector<const RosterRow*> Roster::rows_of(std::string_view subject) const {
  std::vector<const RosterRow*> rows;
  if (const auto found = by_subject_.find(lower_case(subject)); found != by_subject_.end()) {
    for (const size_t index : found->second) rows.push_back(&rows_[index]);
  }
  return rows;
}

std::optional<RosterRow> Roster::find(std::string_view subject, std::string_view visit) const {
  const std::vector<const RosterRow*> rows = rows_of(subject);
  if (rows.empty()) return std::nullopt;
  RosterRow found{.line = rows[0]->line, .subject = rows[0]->subject};
  // A roster without visits has one row a subject, which speaks for any visit.
  if (rows.size() == 1 && rows[0]->visit.empty()) return *rows[0];
  for (const RosterRow* row : rows) {
    if (visit_key(row->visit) == visit_key(visit)) found = *row;
  }
  for (const RosterColumn& column : kRosterColumns) {
    for (const RosterRow* row : rows) {
      if (column.of_subject && (found.*column.member).empty()) found.*column.member = row->*column.member;
    }
  }
  return found;
}

std::string visit_key(std::string_view visit) {
  std::string key = lower_case(visit);
  std::erase_if(key, [](char c) { return c == ' ' || c == '_'; });
  return key;
}

}  // namespace formtally
