#include "export/keyed_match.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/text.h"
#include "identity/roster.h"

namespace formtally {
namespace {

// Without the apostrophe that keeps a cell from being a formula.
std::string keyed_text(const CsvRow& row, const std::optional<size_t>& column) {
  if (!column) return "";
  const std::string& text = row.cells[*column];
  return text.starts_with('\'') ? text.substr(1) : text;
}

// A spreadsheet turns 007 into 7.
std::string loose_subject(const std::string& subject) {
  return all_digits(subject) ? subject.substr(std::min(subject.find_first_not_of('0'), subject.size() - 1))
                             : lower_case(subject);
}

std::string loose_file(std::string name) {
  std::ranges::replace(name, '\\', '/');
  return lower_case(std::filesystem::path(name).filename().string());
}

FormList forms_under(const std::map<std::string, FormList>& index, const std::string& key) {
  const auto found = index.find(key);
  return found == index.end() ? FormList{} : found->second;
}

// Keeps the forms that pass, unless none does.
void prefer(FormList& forms, const std::function<bool(const FormRecord*)>& passes) {
  if (forms.size() > 1 && std::ranges::any_of(forms, passes)) std::erase_if(forms, std::not_fn(passes));
}

// The first of a list such as the CSV export writes.
std::string first_listed(const std::string& text, std::string_view separator) {
  return text.substr(0, text.find(separator));
}

}  // namespace

KeyedMatcher::KeyedMatcher(const Dataset& data, const KeyedTable& table)
    : data_(data), columns_(table.columns) {
  for (const FormRecord* form : data.forms()) {
    by_id_[form->id].push_back(form);
    if (!form->subject.empty()) by_subject_[loose_subject(form->subject)].push_back(form);
    std::set<std::string> names;
    for (const FormPage& page : form->pages) {
      const std::filesystem::path name = loose_file(valid_utf8(page.ref.file));
      names.insert({name, name.stem()});
    }
    for (const std::string& name : names) by_file_[name].push_back(form);
  }
  std::vector<std::string> dates;
  dates.reserve(table.rows.size());
  for (const CsvRow& row : table.rows) dates.push_back(keyed_text(row, columns_.date));
  date_order_ = date_order_of(dates);
}

KeyedMatch KeyedMatcher::match(const CsvRow& row) const {
  const std::string id = keyed_text(row, columns_.form_id);
  if (by_id_.contains(id)) return match_among(by_id_.at(id), row);
  const std::string subject = keyed_text(row, columns_.subject);
  const std::string file = first_listed(keyed_text(row, columns_.file), " | ");
  if (subject.empty() && file.empty()) return {nullptr, "it names no subject, file or known form id"};
  FormList forms = forms_under(by_subject_, loose_subject(subject));
  prefer(forms, [&](const FormRecord* form) { return form->subject == subject; });
  if (!file.empty()) {
    const std::string page = first_listed(keyed_text(row, columns_.page), " ");
    forms = forms_under(by_file_, loose_file(file));
    std::erase_if(forms, [&](const FormRecord* form) {
      const bool someone_else = !subject.empty() && !form->subject.empty() &&
                                loose_subject(form->subject) != loose_subject(subject);
      return someone_else || std::ranges::none_of(form->pages, [&](const FormPage& own) {
               return page.empty() || std::to_string(own.ref.page) == page;
             });
    });
    prefer(forms, [&](const FormRecord* form) {
      return std::ranges::any_of(form->pages, [&](const FormPage& own) { return own.ref.file == file; });
    });
  }
  if (forms.empty()) {
    return {nullptr, file.empty() ? fmt::format("no form has the subject \"{}\"", subject)
                                  : fmt::format("no such form came from \"{}\"", file)};
  }
  return match_among(std::move(forms), row);
}

KeyedMatch KeyedMatcher::match_among(FormList forms, const CsvRow& row) const {
  const std::string visit = keyed_text(row, columns_.visit);
  std::erase_if(forms, [&](const FormRecord* form) {
    return !visit.empty() && !form->visit.empty() && !same_visit(*form, visit);
  });
  if (forms.empty()) return {nullptr, fmt::format("the subject has no form at visit \"{}\"", visit)};
  prefer(forms, [&](const FormRecord* form) { return !visit.empty() && !form->visit.empty(); });
  const std::string instrument = heading_key(keyed_text(row, columns_.instrument));
  std::erase_if(forms, [&](const FormRecord* form) { return !columns_.items.contains(form->instrument_id); });
  if (forms.empty()) return {nullptr, "no column holds the items of its form's instrument"};
  prefer(forms, [&](const FormRecord* form) {
    return !instrument.empty() && heading_key(form->instrument_id).starts_with(instrument);
  });
  prefer(forms, [&](const FormRecord* form) { return has_answers_for(*form, row); });
  const std::string written = keyed_text(row, columns_.date);
  const ParsedDate date = parse_date(written, date_order_);
  prefer(forms, [&](const FormRecord* form) { return date && form->date == date.iso; });
  if (forms.size() > 1) {
    return {nullptr,
            fmt::format(
                "it fits {} forms; {}", forms.size(),
                !written.empty() && !date ? date.problem : "give a visit, date, file and page, or form_id")};
  }
  // With nothing else to say which visit this is, another date is another visit.
  const FormRecord& form = *forms.front();
  const bool placed = (!visit.empty() && !form.visit.empty()) || !keyed_text(row, columns_.file).empty() ||
                      keyed_text(row, columns_.form_id) == form.id;
  if (!placed && date && !form.date.empty() && form.date != date.iso) {
    return {nullptr, fmt::format("the subject's form is dated {}, not {}", form.date, date.iso)};
  }
  return {&form};
}

bool KeyedMatcher::same_visit(const FormRecord& form, const std::string& visit) const {
  const auto event = data_.settings().events.find(form.visit);
  return visit_key(form.visit) == visit_key(visit) ||
         (event != data_.settings().events.end() && event->second == visit);
}

bool KeyedMatcher::has_answers_for(const FormRecord& form, const CsvRow& row) const {
  return std::ranges::any_of(columns_.items.at(form.instrument_id),
                             [&](const auto& item) { return !row.cells[item.second].empty(); });
}

}  // namespace formtally
