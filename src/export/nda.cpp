#include "export/nda.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "base/date.h"
#include "base/error.h"
#include "base/text.h"
#include "export/form_columns.h"
#include "export/usable_forms.h"
#include "identity/roster.h"

namespace formtally {
namespace {

constexpr int kOldestMonths = 1440;  // 120 years.

// The elements that NDA requires of every row, besides the subject's id.
struct NdaSubject {
  std::string key;
  std::string date;
  std::string age;
  std::string sex;
  std::vector<std::string> faults;
};

struct NdaRows {
  FormList forms;
  std::map<const FormRecord*, NdaSubject> subjects;
};

const Instrument& nda_instrument(const Dataset& data) {
  std::vector<const Instrument*> coded = data.instruments();
  if (coded.empty()) {
    for (const Instrument& instrument : data.catalog().instruments()) coded.push_back(&instrument);
  }
  std::erase_if(coded, [](const Instrument* instrument) { return instrument->nda_structure.empty(); });
  if (coded.empty())
    throw UsageError(
        "None of these forms is of an instrument with NDA codes, such as qids-sr16. Export another format.");
  if (coded.size() > 1) throw UsageError("An NDA file holds one instrument. Choose it with --instrument.");
  return *coded.front();
}

// "qids01" is "qids,1".
std::string nda_first_line(const std::string& structure) {
  const size_t split = structure.size() - 2;
  return fmt::format("{},{}", structure.substr(0, split), std::stoi(structure.substr(split)));
}

// Numbers are refused: 1 is male in one study and female in the next.
std::string nda_sex(const std::string& written) {
  const std::string word = lower_case(written);
  if (word == "m" || word == "male" || word == "man") return "M";
  if (word == "f" || word == "female" || word == "woman") return "F";
  if (word == "o" || word == "other") return "O";
  return word == "nr" || word == "not reported" ? "NR" : "";
}

void find_nda_age(const RosterRow& row, const std::string& date, NdaSubject& subject) {
  std::optional<double> months = months_between(row.birth_date, date);
  if (!months) months = cell_number({row.age_months});
  if (months && *months >= 0 && *months <= kOldestMonths && *months == static_cast<int>(*months)) {
    subject.age = std::to_string(static_cast<int>(*months));
  } else if (months || !row.age_months.empty()) {
    subject.faults.push_back(fmt::format("the roster gives no age of 0 to {} whole months", kOldestMonths));
  } else if (row.birth_date.empty()) {
    subject.faults.emplace_back("no birth_date or interview_age on the roster");
  }
}

NdaSubject nda_subject(const Roster& roster, const FormRecord& form) {
  const std::optional<RosterRow> row = roster.find(form.subject, form.visit);
  if (!row) return {.faults = {fmt::format("subject \"{}\" is not on the roster", form.subject)}};
  NdaSubject subject{.key = row->subject_key, .sex = nda_sex(row->sex)};
  if (subject.key.empty()) subject.faults.emplace_back("no subjectkey on the roster");
  const std::string& date = form.date.empty() ? row->date : form.date;
  if (days_between(date, date)) {
    subject.date = fmt::format("{}/{}/{}", date.substr(5, 2), date.substr(8, 2), date.substr(0, 4));
  } else {
    subject.faults.emplace_back("no date on the form or the roster");
  }
  find_nda_age(*row, date, subject);
  if (subject.sex.empty())
    subject.faults.push_back(fmt::format("sex on the roster is \"{}\", not M, F, O or NR", row->sex));
  return subject;
}

}  // namespace

Table nda_table(Dataset& data) {
  const Instrument& instrument = nda_instrument(data);
  const IdentitySettings& identity = data.study().settings().identity;
  if (identity.roster.empty()) {
    throw UsageError(
        "nda needs a roster with each subject's subjectkey, sex, and birth_date or interview_age. "
        "Name it as identity.roster in study.toml.");
  }
  const Roster roster = Roster::load(identity);
  const auto rows = std::make_shared<NdaRows>();
  const FormList coded =
      coded_forms(data, [&](const Instrument& other) { return other.id == instrument.id; });
  rows->forms = usable_forms(data, coded, [&](const FormRecord& form) {
    return listed((rows->subjects[&form] = nda_subject(roster, form)).faults);
  });

  Table table{.name = nda_first_line(instrument.nda_structure), .rows = rows->forms.size()};
  const auto add = [&](const std::vector<std::string>& elements, FormColumn column) {
    for (const std::string& element : elements) {
      column.name = element;
      table.columns.push_back(bind_column(column, rows->forms));
    }
  };
  // These columns keep the rows alive for all the others.
  const auto required = [&](std::string NdaSubject::*part) {
    return FormColumn{
        .cell = [rows, part](const FormRecord& form) { return Cell{rows->subjects.at(&form).*part}; }};
  };
  add({"subjectkey"}, required(&NdaSubject::key));
  add({"src_subject_id"}, member_column("", "", &FormRecord::subject));
  add({"interview_date"}, required(&NdaSubject::date));
  add({"interview_age"}, required(&NdaSubject::age));
  add({"sex"}, required(&NdaSubject::sex));
  for (const ItemSpec& item : instrument.items) add(item.codes.nda, item_column(instrument, item));
  for (size_t i = 0; i < instrument.domains.size(); ++i)
    add(instrument.domains[i].codes.nda, domain_column(instrument, i));
  add(instrument.total_codes.nda, total_columns(data).front());
  if (const auto open = std::ranges::count(rows->forms, FormStatus::review, &FormRecord::status); open > 0) {
    data.warn(
        fmt::format("NDA cannot tell an open flag from an unanswered item: both are blank. Forms that still "
                    "await review: {}.",
                    open));
  }
  return table;
}

}  // namespace formtally
