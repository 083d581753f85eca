#include "study/decision_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/date.h"
#include "base/error.h"
#include "base/text.h"

namespace formtally {
namespace {

constexpr size_t kLongestIdentity = 200;
constexpr size_t kLongestFieldText = 10'000;

void check_options(Decision& decision, const Instrument& instrument) {
  const ItemSpec* item = instrument.find(decision.key);
  if (item == nullptr) throw UsageError(fmt::format("{} has no item {}.", instrument.name, decision.key));
  for (const std::string& value : decision.values) {
    if (std::ranges::count(item->values, value) > 0) continue;
    throw UsageError(
        fmt::format("Item {} has no option {}. Choose {}.", item->id, value, listed(item->values, "or")));
  }
  std::vector<std::string> chosen = item->values;
  std::erase_if(chosen,
                [&](const std::string& value) { return std::ranges::count(decision.values, value) == 0; });
  if (chosen.size() > (decision.cannot_tell ? 0 : (item->multiple ? item->values.size() : 1))) {
    throw UsageError(fmt::format("Item {} takes one answer, or unanswered, or cannot tell.", item->id));
  }
  decision.values = chosen;
}

void check_text(Decision& decision, FieldKind kind, size_t longest, const std::string& date_order) {
  if (decision.values.size() > 1) throw UsageError(fmt::format("Give one value for {}.", decision.key));
  std::string text = decision.values.empty() ? "" : valid_utf8(trimmed(decision.values.front()));
  decision.values.clear();
  if (text.empty()) return;
  const auto expect = [&](bool holds, std::string_view what) {
    if (!holds) throw UsageError(fmt::format("The value for {} must be {}.", decision.key, what));
  };
  expect(text.size() <= longest, fmt::format("at most {} bytes long", longest));
  if (kind == FieldKind::checkbox) expect(text == "true" || text == "false", "true or false");
  if (kind == FieldKind::number) expect(all_digits(text) && text.size() < 6, "a whole number");
  if (kind == FieldKind::date) {
    const ParsedDate date = parse_date(text, date_order.empty()    ? DateOrder::unknown
                                             : date_order == "dmy" ? DateOrder::day_first
                                                                   : DateOrder::month_first);
    if (!date) throw UsageError(fmt::format("{}. Write it as YYYY-MM-DD.", date.problem));
    text = date.iso;
  }
  decision.values.push_back(text);
}

FieldKind kind_of_field(const std::string& name, const FormRecord& form, const Catalog& catalog) {
  if (const FieldSpec* spec = catalog.template_of(form.template_id).find_field(name)) return spec->kind;
  if (form.find_field(name) == nullptr) throw UsageError(fmt::format("This form has no field {}.", name));
  return FieldKind::text;
}

bool has_form_flag(const FormRecord& form, std::string_view kind) {
  return std::ranges::count(form.flags, kind, &Flag::kind) > 0;
}

std::string answer_in_words(const Answer& answer) {
  if (!answer.values.empty()) return fmt::format("{}", fmt::join(answer.values, ", "));
  if (answer.state == ItemState::blank) return "blank";
  if (answer.state == ItemState::reviewed) return answer.flags.empty() ? "unanswered" : "cannot tell";
  std::vector<std::string> kinds;
  kinds.reserve(answer.flags.size());
  for (const Flag& flag : answer.flags) kinds.push_back(flag.kind);
  return fmt::format("flagged ({})", fmt::join(kinds, ", "));
}

}  // namespace

Decision checked_decision(Decision decision, const FormRecord& form, const Catalog& catalog,
                          const std::string& date_order) {
  switch (decision.target) {
    case Target::item:
    case Target::spot_check:
      check_options(decision, catalog.instrument_of(form.template_id));
      return decision;
    case Target::field:
      check_text(decision, kind_of_field(decision.key, form, catalog), kLongestFieldText, date_order);
      return {decision.target, decision.key, decision.values};
    case Target::identity:
      if (decision.key != "subject" && decision.key != "visit" && decision.key != "date") {
        throw UsageError(fmt::format("A form has a subject, a visit and a date, but no {}.", decision.key));
      }
      check_text(decision, decision.key == "date" ? FieldKind::date : FieldKind::text, kLongestIdentity,
                 date_order);
      return {decision.target, decision.key, decision.values};
    case Target::flag:
      return {decision.target, decision.key};
    case Target::exclusion:
      if (decision.values.size() > 1 || std::ranges::any_of(decision.values, [](const std::string& value) {
            return value != "excluded" && value != "duplicate";
          })) {
        throw UsageError("A form is left out as excluded or as duplicate.");
      }
      return {decision.target, "", decision.values};
    default:
      throw UsageError(fmt::format("A {} is not decided on a form.", target_name(decision.target)));
  }
}

bool settles_open_flag(const Decision& decision, const FormRecord& form) {
  using namespace flag_kind;
  const Field* field = form.find_field(decision.key);
  switch (decision.target) {
    case Target::item:
      return form.items.at(decision.key).state == ItemState::flagged;
    case Target::field:
      return (field != nullptr && field->filled && !field->value) ||
             (decision.key == "not_performed" && has_form_flag(form, kMarkedNotPerformed)) ||
             (decision.key.starts_with("score_") && has_form_flag(form, kStaffTotal));
    case Target::identity:
      return std::ranges::any_of(
          std::array{kMissingSubject, kUnknownSubject, kUnknownVisit, kIdentityConflict, kDuplicateVisit},
          [&](std::string_view kind) { return has_form_flag(form, kind); });
    case Target::exclusion:
      return decision.values == std::vector<std::string>{"duplicate"} &&
             (has_form_flag(form, kRescan) || has_form_flag(form, kDuplicateVisit));
    default:
      return true;
  }
}

std::string state_in_words(const Decision& about, const FormRecord& form) {
  if (about.target == Target::item || about.target == Target::spot_check) {
    const auto answer = form.items.find(about.key);
    return answer == form.items.end() ? "" : answer_in_words(answer->second);
  }
  if (about.target == Target::field) {
    const Field* field = form.find_field(about.key);
    return field == nullptr ? "" : field->value.value_or(field->filled ? "filled in, not read" : "");
  }
  if (about.target == Target::identity) {
    return about.key == "subject" ? form.subject : (about.key == "visit" ? form.visit : form.date);
  }
  if (about.target == Target::flag) {
    const auto flag = std::ranges::find(form.flags, about.key, &Flag::kind);
    return flag == form.flags.end() ? "settled" : flag->reason;
  }
  return form.excluded.empty() ? "included" : form.excluded;
}

std::string decision_in_words(const Decision& decision) {
  if (!decision.values.empty()) return fmt::format("{}", fmt::join(decision.values, ", "));
  if (decision.target == Target::flag) return "accepted";
  if (decision.target == Target::exclusion) return "included";
  if (decision.target == Target::field || decision.target == Target::identity) return "";
  return decision.cannot_tell ? "cannot tell" : "unanswered";
}

}  // namespace formtally
