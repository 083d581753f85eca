#include "form/pair_rules.h"

#include <fmt/format.h>

#include <algorithm>

namespace formtally {
namespace {

constexpr std::string_view kBothEmpty = "unanswered";
constexpr std::string_view kBothAboveZero = "contradictory";

bool is_pair_flag(const Flag& flag) { return flag.kind == kBothEmpty || flag.kind == kBothAboveZero; }

// Back to what was read, unless something else is wrong with the item too.
void drop_pair_flag(Answer& half) {
  if (half.state != ItemState::flagged || !std::all_of(half.flags.begin(), half.flags.end(), is_pair_flag))
    return;
  half = {half.suggestion.empty() ? ItemState::blank : ItemState::read, half.suggestion, {}, {}};
}

bool is_empty_half(const Answer& half) {
  return half.state != ItemState::flagged && half.values.empty() && half.flags.empty();
}

bool is_above_zero(const Answer& half) { return !half.values.empty() && half.values[0] != "0"; }

}  // namespace

void settle_pairs(const Instrument& instrument, Answers& answers) {
  for (const auto& [first_id, second_id] : instrument.pairs) {
    Answer& first = answers[first_id];
    Answer& second = answers[second_id];
    drop_pair_flag(first);
    drop_pair_flag(second);
    Flag flag;
    if (is_empty_half(first) && is_empty_half(second)) {
      flag = {std::string(kBothEmpty),
              fmt::format("Neither item {} nor item {} is marked.", first_id, second_id)};
    } else if (is_above_zero(first) && is_above_zero(second)) {
      flag = {std::string(kBothAboveZero),
              fmt::format("Item {} is {} and item {} is {}, but only one of them can be above 0.", first_id,
                          first.values[0], second_id, second.values[0])};
    } else {
      continue;
    }
    for (Answer* half : {&first, &second}) {
      if (half->state != ItemState::reviewed) raise_flag(*half, flag);
    }
  }
}

}  // namespace formtally
