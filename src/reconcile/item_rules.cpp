#include "reconcile/item_rules.h"

#include <algorithm>

#include "form/pair_rules.h"
#include "reconcile/whose.h"

namespace formtally {
namespace {

constexpr std::string_view kNotPerformedField = "not_performed";

// A form that is struck through may seem to have this many answers.
constexpr int kMostStrayAnswers = 2;

bool bears_a_value(const Answer& answer) { return !answer.values.empty() || !answer.suggestion.empty(); }

int count_values(const Answers& answers) {
  return static_cast<int>(std::count_if(answers.begin(), answers.end(),
                                        [](const auto& item) { return bears_a_value(item.second); }));
}

// No flag for an empty item or a missing page, and no value either.
void leave_unperformed(MachineForm& form) {
  form.not_performed = true;
  for (auto& [id, answer] : form.items) {
    if (!bears_a_value(answer)) {
      answer = {};
      continue;
    }
    raise_flag(answer,
               {"marked_not_performed", "It is marked, but staff ticked that the form was not performed."});
  }
}

void flag_empty_items(const Instrument& instrument, Answers& answers) {
  for (const ItemSpec& item : instrument.items) {
    Answer& answer = answers[item.id];
    if (answer.state != ItemState::blank || item.optional || instrument.partner(item.id) != nullptr) continue;
    raise_flag(answer, {"unanswered", "No mark was found. A faint one can vanish in a scan."});
  }
  settle_pairs(instrument, answers);
}

}  // namespace

void apply_item_rules(const Instrument& instrument, Answers marked, const UnseenItems& unseen,
                      MachineForm& form) {
  for (const ItemSpec& item : instrument.items) form.items[item.id] = std::move(marked[item.id]);
  const FieldReading* box = field_named(form, kNotPerformedField);
  if (box != nullptr && box->value == "true") {
    if (count_values(form.items) <= kMostStrayAnswers) return leave_unperformed(form);
    form.flags.push_back(
        {"marked_not_performed", "Staff ticked that the form was not performed, but it is filled in."});
  }
  const auto is_blank = [](const auto& item) { return item.second.state == ItemState::blank; };
  if (unseen.size() < form.items.size() && std::all_of(form.items.begin(), form.items.end(), is_blank)) {
    form.flags.push_back(
        {"unfilled", "No item is marked. It may be a spare copy, or too faint for the scanner."});
  }
  for (const auto& [id, why] : unseen) raise_flag(form.items[id], {"missing_page", why});
  flag_empty_items(instrument, form.items);
}

}  // namespace formtally
