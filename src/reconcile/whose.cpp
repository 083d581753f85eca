#include "reconcile/whose.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/date.h"
#include "base/text.h"

namespace formtally {
namespace {

constexpr std::string_view kDateCompletedField = "date_completed";

std::string_view source_in_words(IdSource source) {
  switch (source) {
    case IdSource::path:
      return "the file's name";
    case IdSource::barcode:
      return "a barcode";
    case IdSource::label:
      return "a label";
    case IdSource::cover:
      return "the cover sheet";
  }
  return {};
}

// The one value that the sources give. If they give several, nothing, and a sentence more in `conflicts`.
std::string agreed_value(const std::vector<Sighting>& sightings, std::string Sighting::*member,
                         std::string_view what, std::vector<std::string>& conflicts) {
  const auto key = [&](const std::string& text) {
    return member == &Sighting::visit ? visit_key(text) : lower_case(text);
  };
  std::string value;
  std::vector<std::string> claims;
  bool agreed = true;
  for (const Sighting& seen : sightings) {
    if ((seen.*member).empty()) continue;
    if (value.empty()) value = seen.*member;
    agreed = agreed && key(value) == key(seen.*member);
    std::string claim = fmt::format("{} says {}", source_in_words(seen.source), seen.*member);
    if (std::find(claims.begin(), claims.end(), claim) == claims.end()) claims.push_back(std::move(claim));
  }
  if (agreed) return value;
  conflicts.push_back(fmt::format("The {} is in dispute: {}.", what, listed(claims)));
  return {};
}

std::string_view without_leading_zeros(std::string_view id) {
  return id.substr(std::min(id.find_first_not_of('0'), id.size()));
}

Flag unknown_subject_flag(const std::string& subject, const Roster& roster) {
  std::string reason = fmt::format("{} is not on the roster.", subject);
  const auto alike = std::find_if(roster.rows().begin(), roster.rows().end(), [&](const RosterRow& row) {
    return without_leading_zeros(row.subject) == without_leading_zeros(subject);
  });
  if (alike != roster.rows().end()) {
    reason += fmt::format(" It lists {}; a spreadsheet may have dropped leading zeros.", alike->subject);
  }
  return {std::string(flag_kind::kUnknownSubject), reason};
}

void check_against_roster(const Roster& roster, bool may_take_date, MachineForm& form) {
  if (roster.rows().empty() || form.subject.empty()) return;
  const std::vector<const RosterRow*> rows = roster.rows_of(form.subject);
  if (rows.empty()) return form.flags.push_back(unknown_subject_flag(form.subject, roster));

  const RosterRow row = roster.find(form.subject, form.visit).value_or(RosterRow{});
  const bool lists_visits =
      std::any_of(rows.begin(), rows.end(), [](const auto* r) { return !r->visit.empty(); });
  if (!form.visit.empty() && lists_visits && row.visit.empty()) {
    form.flags.push_back(
        {"unknown_visit", fmt::format("The roster has no visit {} for {}.", form.visit, form.subject)});
    return;
  }
  if (!form.visit.empty() && !row.visit.empty()) form.visit = row.visit;
  if (may_take_date && form.date.empty()) form.date = row.date;
}

}  // namespace

const FieldReading* field_named(const MachineForm& form, std::string_view name) {
  const auto named = [&](const FieldReading& field) { return field.name == name; };
  const auto found = std::find_if(form.fields.begin(), form.fields.end(), named);
  return found == form.fields.end() ? nullptr : &*found;
}

void identify_form(const std::vector<const StoredPage*>& pages, const IdRules& ids, MachineForm& form) {
  std::vector<Sighting> sightings;
  std::vector<std::string> conflicts;
  std::string problem;
  bool expected = false;
  for (const StoredPage* page : pages) {
    const PageIds found = ids.ids_of(*page);
    sightings.insert(sightings.end(), found.sightings.begin(), found.sightings.end());
    if (!found.problem.empty()) problem = " " + found.problem;
    if (found.date_refused && conflicts.empty()) conflicts.push_back(found.problem);
    expected = expected || ids.expects_id(*page);
  }
  const size_t before = conflicts.size();
  form.subject = agreed_value(sightings, &Sighting::subject, "subject", conflicts);
  if (expected && form.subject.empty() && conflicts.size() == before) {
    form.flags.push_back(
        {std::string(flag_kind::kMissingSubject), "Nothing says whose form this is." + problem});
  }
  form.visit = agreed_value(sightings, &Sighting::visit, "visit", conflicts);
  form.date = agreed_value(sightings, &Sighting::date, "date", conflicts);
  if (!conflicts.empty()) {
    form.flags.push_back(
        {std::string(flag_kind::kIdentityConflict), fmt::format("{}", fmt::join(conflicts, " "))});
  }

  // Staff write a date here only when it is not the visit's, so it overrules a planned one.
  const FieldReading* completed = field_named(form, kDateCompletedField);
  const bool other_date = completed != nullptr && completed->filled;
  if (other_date && completed->value && parse_date(*completed->value))
    form.date = parse_date(*completed->value).iso;
  check_against_roster(ids.roster(), conflicts.empty() && !other_date, form);
}

}  // namespace formtally
