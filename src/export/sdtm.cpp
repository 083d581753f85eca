#include "export/sdtm.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "base/text.h"
#include "export/form_columns.h"
#include "export/response_texts.h"
#include "export/usable_forms.h"
#include "export/visit_order.h"

namespace formtally {
namespace {

// An item, a subscore or the total.
struct QsTest {
  const Instrument* instrument;
  const ExportCodes* codes;
  const ItemSpec* item;  // Null for a score.
  std::function<Cell(const FormRecord&)> result;
};

struct QsRow {
  const FormRecord* form;
  const QsTest* test;
  int sequence;
  Cell result;
};

struct QsDomain {
  std::string study_id;
  std::map<std::string, std::vector<QsTest>> tests;  // By instrument id.
  std::map<std::string, std::string> visit_numbers;
  ResponseTexts responses;
  std::vector<QsRow> rows;
};

std::vector<QsTest> qs_tests(const Dataset& data, const Instrument& instrument) {
  std::vector<QsTest> tests;
  if (instrument.sdtm_category.empty()) return tests;
  const auto add = [&](const ExportCodes& codes, const ItemSpec* item, const FormColumn& column) {
    if (!codes.sdtm_code.empty()) tests.push_back({&instrument, &codes, item, column.cell});
  };
  for (const ItemSpec& item : instrument.items) add(item.codes, &item, item_column(instrument, item));
  for (size_t i = 0; i < instrument.domains.size(); ++i)
    add(instrument.domains[i].codes, nullptr, domain_column(instrument, i));
  add(instrument.total_codes, nullptr, total_columns(data).front());
  return tests;
}

std::string qs_study_id(Dataset& data) {
  if (!data.settings().study_id.empty()) return data.settings().study_id;
  std::string name = data.study_name();
  data.warn(
      fmt::format("STUDYID is the study folder's name, \"{}\". Set export.study_id in study.toml.", name));
  return name;
}

// A listed visit has its place in the list. Without a list, visits that are all numbers stand for themselves.
std::map<std::string, std::string> number_visits(Dataset& data) {
  std::set<std::string> used;
  for (const FormRecord& form : data.every_form()) {
    if (!form.visit.empty() && form.excluded.empty()) used.insert(form.visit);
  }
  std::vector<std::string> order = data.settings().visits;
  std::map<std::string, std::string> numbers;
  if (order.empty() &&
      std::ranges::all_of(used, [](const std::string& visit) { return all_digits(visit); })) {
    for (const std::string& visit : used)
      numbers[visit] = fmt::format("{:.0f}", cell_number({visit}).value_or(0));
    return numbers;
  }
  if (order.empty()) {
    order.assign(used.begin(), used.end());
    std::ranges::sort(order, visit_name_less);
    data.warn(
        "VISITNUM counts the visits in the order of their names. To fix it, list them in export.visits in "
        "study.toml.");
  }
  for (size_t i = 0; i < order.size(); ++i) numbers[order[i]] = std::to_string(i + 1);
  for (const std::string& visit : used) {
    if (!numbers.contains(visit)) {
      data.warn(fmt::format("Visit \"{}\" has no VISITNUM. Add it to export.visits in study.toml.",
                            printable(visit)));
    }
  }
  return numbers;
}

void add_qs_rows(const Dataset& data, const FormList& forms, QsDomain& domain) {
  const std::set<const FormRecord*> wanted(forms.begin(), forms.end());
  std::map<std::string, FormList, decltype(&natural_less)> by_subject(natural_less);
  for (const FormRecord* form : in_order_of_arrival(data))
    by_subject[subject_key(data, *form)].push_back(form);
  for (const auto& [subject, of_subject] : by_subject) {
    int sequence = 0;
    for (const FormRecord* form : of_subject) {
      const bool written = wanted.contains(form);
      for (const QsTest& test : domain.tests.at(form->instrument_id)) {
        ++sequence;
        if (written) domain.rows.push_back({form, &test, sequence, test.result(*form)});
      }
    }
  }
}

const std::string* response_text(const QsDomain& domain, const QsRow& row) {
  if (row.test->item == nullptr || domain.responses.empty()) return nullptr;
  const auto found = domain.responses.find({row.form->instrument_id, row.test->item->id, row.result.text});
  return found == domain.responses.end() ? nullptr : &found->second;
}

void warn_of_bare_digits(Dataset& data, const QsDomain& domain) {
  const auto bare = std::ranges::count_if(domain.rows, [&](const QsRow& row) {
    return row.test->item != nullptr && !row.result.text.empty() && response_text(domain, row) == nullptr;
  });
  if (bare == 0) return;
  data.warn(
      fmt::format("QSORRES holds the digit, not the response's text, in {} rows. Supply the texts through "
                  "export.responses in study.toml.",
                  bare));
}

std::string reason_not_done(const QsRow& row) {
  if (!row.result.text.empty()) return "";
  if (row.form->not_performed) return "NOT PERFORMED";
  if (row.result.gap == Presence::awaiting_review) return "AWAITING REVIEW";
  if (row.result.gap == Presence::cannot_tell) return "UNREADABLE";
  const bool half =
      row.result.gap == Presence::skipped && row.test->instrument->partner(row.test->item->id) != nullptr;
  return half ? "LOGICALLY SKIPPED ITEM" : "";
}

Table qs_table(const Dataset& data, const std::shared_ptr<const QsDomain>& domain) {
  Table table{.name = "QS", .label = "Questionnaires", .rows = domain->rows.size()};
  const auto add = [&](const char* name, const char* label, auto get, ColumnType type = ColumnType::text) {
    table.columns.push_back(
        {name, label, type, [domain, get](size_t row) { return Cell{get(domain->rows[row])}; }});
  };
  const QsDomain& qs = *domain;
  const std::vector<std::string>& visits = data.settings().visits;
  add("STUDYID", "Study Identifier", [&](const QsRow&) { return qs.study_id; });
  add("DOMAIN", "Domain Abbreviation", [](const QsRow&) { return "QS"; });
  add("USUBJID", "Unique Subject Identifier", [&](const QsRow& row) { return subject_key(data, *row.form); });
  add(
      "QSSEQ", "Sequence Number", [](const QsRow& row) { return std::to_string(row.sequence); },
      ColumnType::integer);
  add("QSTESTCD", "Question Short Name", [](const QsRow& row) { return row.test->codes->sdtm_code; });
  add("QSTEST", "Question Name", [](const QsRow& row) { return row.test->codes->sdtm_name; });
  add("QSCAT", "Category of Question", [](const QsRow& row) { return row.test->instrument->sdtm_category; });
  add("QSORRES", "Finding in Original Units", [&](const QsRow& row) {
    const std::string* text = response_text(qs, row);
    return text != nullptr ? *text : row.result.text;
  });
  add("QSSTRESC", "Character Result/Finding in Std Format", [](const QsRow& row) { return row.result.text; });
  add(
      "QSSTRESN", "Numeric Finding in Standard Units",
      [](const QsRow& row) { return all_digits(row.result.text) ? row.result.text : ""; },
      ColumnType::integer);
  add("QSSTAT", "Completion Status",
      [](const QsRow& row) { return row.result.text.empty() ? "NOT DONE" : ""; });
  add("QSREASND", "Reason Not Performed", reason_not_done);
  add("QSLOBXFL", "Last Observation Before Exposure Flag", [&](const QsRow& row) {
    return !visits.empty() && row.form->visit == visits.front() && !row.result.text.empty() ? "Y" : "";
  });
  add("QSDRVFL", "Derived Flag", [](const QsRow& row) { return row.test->item == nullptr ? "Y" : ""; });
  add(
      "VISITNUM", "Visit Number",
      [&](const QsRow& row) {
        const auto found = qs.visit_numbers.find(row.form->visit);
        return found == qs.visit_numbers.end() ? "" : found->second;
      },
      ColumnType::integer);
  add("VISIT", "Visit Name", [](const QsRow& row) { return row.form->visit; });
  add("QSDTC", "Date/Time of Finding", [](const QsRow& row) { return row.form->date; });
  return table;
}

}  // namespace

Table sdtm_table(Dataset& data) {
  const auto domain = std::make_shared<QsDomain>();
  for (const Instrument& instrument : data.catalog().instruments())
    domain->tests[instrument.id] = qs_tests(data, instrument);
  const auto has_codes = [&](const Instrument& instrument) {
    return !domain->tests.at(instrument.id).empty();
  };
  add_qs_rows(data, usable_forms(data, coded_forms(data, has_codes)), *domain);
  domain->study_id = qs_study_id(data);
  domain->visit_numbers = number_visits(data);
  domain->responses = load_response_texts(data);
  warn_of_bare_digits(data, *domain);
  return qs_table(data, domain);
}

}  // namespace formtally
