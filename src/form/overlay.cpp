#include "form/overlay.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/hash.h"
#include "base/text.h"
#include "form/pair_rules.h"
#include "form/staff_check.h"

namespace formtally {
namespace {

using PageDecisions = std::vector<PageDecision>;

constexpr std::string_view kNotPerformedField = "not_performed";
constexpr std::string_view kDateCompletedField = "date_completed";

std::string pages_scope(const std::vector<FormPage>& pages, std::string_view more = {}) {
  std::set<std::string> ids;
  for (const FormPage& page : pages) ids.insert(page.ref.id);
  return content_hash(fmt::format("{} {}", fmt::join(ids, " "), more)).substr(0, 16);
}

// An accepted flag comes back when the form's pages change, or the facts that it was accepted on.
std::string flag_scope(const FormRecord& form, std::string_view kind) {
  if (kind == flag_kind::kStaffTotal) {
    std::string facts = fmt::format("{}-{}", form.score.total.low, form.score.total.high);
    for (const Field& field : form.fields) {
      if (field.name.starts_with("score_")) facts += " " + field.value.value_or("");
    }
    return pages_scope(form.pages, facts);
  }
  if (kind == flag_kind::kDuplicateVisit) return pages_scope(form.pages, form.subject + "\n" + form.visit);
  return pages_scope(form.pages);
}

const PageDecision* latest_decision(const PageDecisions& decisions, Target target, std::string_view key,
                                    std::string_view page_id = {}) {
  const auto found = std::find_if(decisions.rbegin(), decisions.rend(), [&](const PageDecision& d) {
    return d.target == target && d.key == key && (page_id.empty() || d.page_id == page_id);
  });
  return found == decisions.rend() ? nullptr : &*found;
}

std::string only_value(const Decision* decision) {
  return decision == nullptr || decision->values.empty() ? "" : decision->values.front();
}

void drop_form_flag(FormRecord& form, std::string_view kind) {
  std::erase_if(form.flags, [&](const Flag& flag) { return flag.kind == kind; });
}

Answer decided_answer(const Decision& decision) {
  Answer answer{.state = ItemState::reviewed, .values = decision.values};
  if (decision.cannot_tell) answer.flags.push_back({"cannot_tell", "A reviewer could not tell."});
  return answer;
}

void overlay_item(Answer& answer, const PageDecision& decision, const FormRecord& form) {
  const bool seen_there = decision.scope.empty() || decision.scope == pages_scope(form.pages);
  if ((seen_there && !decision.inherited) || page_of_item(form.pages, decision.key) == nullptr) {
    answer = decided_answer(decision);
    return;
  }
  // The item is now on a page that the person never saw. That they found no answer then says nothing of it.
  if (decision.values.empty()) return;
  if (answer.values == decision.values || (decision.inherited && answer.state == ItemState::flagged)) {
    answer = decided_answer(decision);
    return;
  }
  raise_flag(answer, {"decided_before", fmt::format("A person gave {} before this scan of the page came in.",
                                                    listed(decision.values))});
  answer.suggestion = decision.values;
}

void overlay_items(FormRecord& form, const PageDecisions& decisions, const Instrument& instrument) {
  for (const ItemSpec& item : instrument.items) {
    Answer& answer = form.items[item.id];
    const PageDecision* decision = latest_decision(decisions, Target::item, item.id);
    const PageDecision* check = latest_decision(decisions, Target::spot_check, item.id);
    const auto allowed = [&](const std::string& value) { return std::ranges::count(item.values, value) > 0; };
    if (decision != nullptr && std::ranges::all_of(decision->values, allowed)) {
      overlay_item(answer, *decision, form);
    } else if (check != nullptr && answer.state == ItemState::read && check->values != answer.values) {
      raise_flag(answer,
                 {"spot_check",
                  fmt::format("It was read as {}, but keyed as {} in a spot check.", listed(answer.values),
                              check->values.empty() ? "no answer" : listed(check->values))});
    }
  }
}

void overlay_fields(FormRecord& form, const PageDecisions& decisions, const FieldSettings& settings) {
  for (const PageDecision& decision : decisions) {
    if (decision.target != Target::field) continue;
    auto field = std::ranges::find(form.fields, decision.key, &Field::name);
    if (field == form.fields.end()) field = form.fields.insert(field, Field{{.name = decision.key}});
    field->value = decision.values.empty() ? std::nullopt : std::optional(decision.values.front());
    field->filled = field->value && field->value != "false";
    field->suggestion.reset();
    field->reviewed = true;
  }
  for (Field& field : form.fields) {
    if (field.filled && !field.value && std::ranges::count(settings.key, field.name) > 0) {
      field.flag = {"needs_keying", "This field is filled in, and the study wants it keyed."};
    }
  }
  const Field* date = form.find_field(kDateCompletedField);
  if (date != nullptr && date->reviewed && date->value) form.date = *date->value;
}

// A person may overrule the box that says the questionnaire was not performed, either way.
void overlay_performance(FormRecord& form, const Instrument& instrument) {
  const Field* box = form.find_field(kNotPerformedField);
  if (box == nullptr || !box->reviewed) return;
  drop_form_flag(form, flag_kind::kMarkedNotPerformed);
  if (box->filled) drop_form_flag(form, "unfilled");
  if (box->filled == form.not_performed) return;
  form.not_performed = box->filled;
  for (const ItemSpec& item : instrument.items) {
    Answer& answer = form.items[item.id];
    const auto about_emptiness = [](const Flag& flag) {
      return flag.kind == "unanswered" || flag.kind == "missing_page" || flag.kind == "not_keyed";
    };
    if (form.not_performed) {
      if (answer.state == ItemState::flagged && std::ranges::all_of(answer.flags, about_emptiness))
        answer = {};
    } else if (answer.flags.size() == 1 && answer.flags[0].kind == flag_kind::kMarkedNotPerformed) {
      answer = {ItemState::read, answer.suggestion};
    } else if (answer.state == ItemState::blank && !item.optional && instrument.partner(item.id) == nullptr) {
      raise_flag(answer, {"unanswered", "Nothing is marked."});
    }
  }
}

// What was decided on every page, or nothing. A page added since, or brought from another form, differs.
const PageDecision* unanimous(const FormRecord& form, const PageDecisions& decisions, Target target,
                              std::string_view key) {
  const PageDecision* first = latest_decision(decisions, target, key, form.pages.front().ref.id);
  for (const FormPage& page : form.pages) {
    const PageDecision* other = latest_decision(decisions, target, key, page.ref.id);
    if (first == nullptr || other == nullptr || other->values != first->values) return nullptr;
  }
  return first;
}

void overlay_identity(FormRecord& form, const PageDecisions& decisions) {
  std::vector<std::string> doubts;
  for (const auto& [key, value] :
       {std::pair{"subject", &form.subject}, {"visit", &form.visit}, {"date", &form.date}}) {
    if (const PageDecision* decision = unanimous(form, decisions, Target::identity, key)) {
      *value = only_value(decision);
      if (value == &form.subject || !form.subject.empty()) drop_form_flag(form, flag_kind::kIdentityConflict);
      if (value != &form.date) drop_form_flag(form, flag_kind::kUnknownVisit);
      if (value != &form.subject) continue;
      drop_form_flag(form, flag_kind::kMissingSubject);
      drop_form_flag(form, flag_kind::kUnknownSubject);
      continue;
    }
    for (const FormPage& page : form.pages) {
      const PageDecision* partial = latest_decision(decisions, Target::identity, key, page.ref.id);
      if (partial == nullptr || only_value(partial) == *value) continue;
      doubts.push_back(
          fmt::format("A person gave the {} as \"{}\", but not for all of the pages now in this form.", key,
                      only_value(partial)));
      if (&page == &leading_page(form.pages)) *value = only_value(partial);
      break;
    }
  }
  if (doubts.empty()) return;
  drop_form_flag(form, flag_kind::kIdentityConflict);
  form.flags.push_back(
      {std::string(flag_kind::kIdentityConflict), fmt::format("{}", fmt::join(doubts, " "))});
}

void drop_accepted_flags(FormRecord& form, const PageDecisions& decisions) {
  for (const PageDecision& decision : decisions) {
    if (decision.target == Target::flag && decision.scope == flag_scope(form, decision.key)) {
      drop_form_flag(form, decision.key);
    }
  }
}

void overlay_form_flags(FormRecord& form, const PageDecisions& decisions, const FormSurroundings& around) {
  if (around.rescan_settled) drop_form_flag(form, flag_kind::kRescan);
  drop_accepted_flags(form, decisions);
  // Of two scans of one sheet, the second says so already.
  const bool rescan = std::ranges::count(form.flags, flag_kind::kRescan, &Flag::kind) > 0;
  if (!rescan && around.shares_visit && around.shares_visit(form)) {
    form.flags.push_back({std::string(flag_kind::kDuplicateVisit),
                          fmt::format("There is another form for subject {}{}.", form.subject,
                                      form.visit.empty() ? ", and nothing tells their visits apart"
                                                         : " at visit " + form.visit)});
  }
  if (around.settings.fields.check_staff_total) {
    if (auto flag = check_staff_scores(around.instrument, form.score, form.fields))
      form.flags.push_back(*flag);
  }
  drop_accepted_flags(form, decisions);
}

FormStatus status_of(const FormRecord& form, const Instrument& instrument) {
  const auto flagged = [](const auto& item) { return item.second.state == ItemState::flagged; };
  if (!form.flags.empty() || std::ranges::any_of(form.items, flagged) ||
      std::ranges::any_of(form.fields, [](const Field& field) { return field.flag.has_value(); })) {
    return FormStatus::review;
  }
  const auto lacking = [&](const ItemSpec& item) {
    const Presence found = presence(instrument, form.items, item.id);
    return !item.optional && found != Presence::answered && found != Presence::skipped;
  };
  const bool whole = instrument.domains.empty() ? std::ranges::none_of(instrument.items, lacking)
                                                : form.score.total.value.has_value();
  return whole ? FormStatus::complete : FormStatus::incomplete;
}

}  // namespace

std::vector<PageDecision> tie_to_pages(const Decision& decision, const FormRecord& form) {
  PageDecision tied{decision, leading_page(form.pages).ref.id, form.instrument_id};
  if (decision.target == Target::identity || decision.target == Target::exclusion) {
    PageDecisions all;
    for (const FormPage& page : form.pages) all.push_back({decision, page.ref.id});
    return all;
  }
  if (decision.target == Target::flag) {
    tied.scope = flag_scope(form, decision.key);
  } else if (decision.target == Target::field) {
    for (const FormPage& page : form.pages) {
      if (std::ranges::count(page.fields, decision.key) > 0) tied.page_id = page.ref.id;
    }
  } else if (const FormPage* page = page_of_item(form.pages, decision.key)) {
    tied.page_id = page->ref.id;
  } else {
    tied.scope = pages_scope(form.pages);
  }
  return {tied};
}

FormRecord overlay(const MachineForm& machine, const PageDecisions& decisions,
                   const FormSurroundings& surroundings) {
  const Instrument& instrument = surroundings.instrument;
  PageDecisions relevant = decisions;
  std::erase_if(relevant, [&](const PageDecision& decision) {
    return !decision.instrument_id.empty() && decision.instrument_id != instrument.id;
  });
  FormRecord form{.template_id = machine.template_id,
                  .instrument_id = instrument.id,
                  .subject = machine.subject,
                  .visit = machine.visit,
                  .date = machine.date,
                  .pages = machine.pages,
                  .items = machine.items,
                  .flags = machine.flags,
                  .not_performed = machine.not_performed};
  for (const FieldReading& field : machine.fields) form.fields.push_back({field});
  overlay_fields(form, relevant, surroundings.settings.fields);
  overlay_performance(form, instrument);
  overlay_items(form, relevant, instrument);
  if (!form.not_performed && !relevant.empty()) settle_pairs(instrument, form.items);
  overlay_identity(form, relevant);
  form.excluded = only_value(unanimous(form, relevant, Target::exclusion, ""));
  form.score = score(instrument, form.items);
  overlay_form_flags(form, relevant, surroundings);
  form.status = status_of(form, instrument);
  return form;
}

}  // namespace formtally
