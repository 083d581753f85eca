#include "form/score.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace formtally {
namespace {

// An estimate from less than this share of the scale says more about what was left out than about the person.
constexpr int kLeastProratedPercent = 80;

std::optional<int> whole_number(const std::string& text) {
  int number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

// What the item's own answer says, before its partner is considered.
Presence own_presence(const Answers& answers, const std::string& item_id) {
  const auto found = answers.find(item_id);
  if (found == answers.end()) return Presence::unanswered;
  const Answer& answer = found->second;
  if (answer.state == ItemState::flagged) return Presence::awaiting_review;
  if (!answer.values.empty()) return Presence::answered;
  const bool undecidable = std::ranges::count(answer.flags, std::string_view("cannot_tell"), &Flag::kind) > 0;
  return undecidable ? Presence::cannot_tell : Presence::unanswered;
}

Tally any_value_of(const ItemSpec& item) {
  Tally tally{.low = std::numeric_limits<int>::max()};
  for (const std::string& value : item.values) {
    const int number = whole_number(value).value_or(0);
    tally.low = std::min(tally.low, number);
    tally.high = std::max(tally.high, number);
  }
  tally.low = std::min(tally.low, tally.high);
  return tally;
}

Tally tally_item(const Instrument& instrument, const Answers& answers, const std::string& item_id) {
  const ItemSpec* item = instrument.find(item_id);
  if (item == nullptr) return {};
  const Presence state = presence(instrument, answers, item_id);
  if (state == Presence::skipped) return {.value = 0};
  if (state == Presence::answered) {
    const std::vector<std::string>& values = answers.at(item_id).values;
    // Several values, or one that the item lacks, are not scored: the total stays open.
    if (values.size() == 1 && std::ranges::count(item->values, values.front()) > 0) {
      if (const auto number = whole_number(values.front())) return {number, *number, *number};
    }
  }
  return any_value_of(*item);
}

Tally tally_domain(const Instrument& instrument, const Answers& answers, const Domain& domain) {
  Tally tally;
  bool known = true;
  for (const std::string& item_id : domain.items) {
    const Tally item = tally_item(instrument, answers, item_id);
    tally.low = std::max(tally.low, item.low);
    tally.high = std::max(tally.high, item.high);
    known = known && item.value;
  }
  if (known) tally.value = tally.low;
  return tally;
}

ScaleScore score_scale(const Instrument& instrument, const Answers& answers,
                       const std::vector<Domain>& domains, const std::vector<SeverityBand>& bands) {
  ScaleScore scale;
  scale.domains.reserve(domains.size());
  bool known = !domains.empty();
  for (const Domain& domain : domains) {
    const Tally& tally = scale.domains.emplace_back(tally_domain(instrument, answers, domain));
    scale.total.low += tally.low;
    scale.total.high += tally.high;
    known = known && tally.value;
  }
  if (!known) return scale;
  scale.total.value = scale.total.low;
  for (const SeverityBand& band : bands) {
    if (band.from <= scale.total.low && scale.total.low <= band.to) scale.severity = band.name;
  }
  return scale;
}

// Scales the sum of the known domains up to the whole instrument.
std::optional<double> prorate(const Instrument& instrument, const Answers& answers, const ScaleScore& scale) {
  if (scale.total.value) return *scale.total.value;
  for (const auto& [item_id, answer] : answers) {
    if (answer.state == ItemState::flagged && instrument.scores(item_id)) return std::nullopt;
  }
  int sum = 0;
  int possible = 0;
  for (size_t i = 0; i < scale.domains.size(); ++i) {
    if (scale.domains[i].low != scale.domains[i].high) continue;
    sum += scale.domains[i].low;
    possible += tally_domain(instrument, {}, instrument.domains[i]).high;
  }
  const int highest = highest_total(instrument);
  if (possible == 0 || possible * 100 < highest * kLeastProratedPercent) return std::nullopt;
  const double estimate = std::round(10.0 * sum * highest / possible) / 10;
  return std::clamp<double>(estimate, scale.total.low, scale.total.high);
}

}  // namespace

Presence presence(const Instrument& instrument, const Answers& answers, const std::string& item_id) {
  const Presence own = own_presence(answers, item_id);
  if (own != Presence::unanswered) return own;
  const ItemSpec* item = instrument.find(item_id);
  if (item != nullptr && item->optional) return Presence::skipped;
  // An item that is missing altogether was never seen, so nobody knows that it was skipped.
  const ItemSpec* partner = answers.contains(item_id) ? instrument.partner(item_id) : nullptr;
  const bool other_half_marked =
      partner != nullptr && own_presence(answers, partner->id) != Presence::unanswered;
  return other_half_marked ? Presence::skipped : Presence::unanswered;
}

std::string_view presence_name(Presence presence) {
  switch (presence) {
    case Presence::answered:
      return "answered";
    case Presence::skipped:
      return "skipped";
    case Presence::unanswered:
      return "unanswered";
    case Presence::cannot_tell:
      return "cannot_tell";
    case Presence::awaiting_review:
      break;
  }
  return "awaiting_review";
}

Score score(const Instrument& instrument, const Answers& answers) {
  Score result{score_scale(instrument, answers, instrument.domains, instrument.bands)};
  if (instrument.derived) {
    result.derived = score_scale(instrument, answers, instrument.derived->domains, instrument.derived->bands);
  }
  result.prorated = prorate(instrument, answers, result);
  return result;
}

int highest_total(const Instrument& instrument) {
  return score_scale(instrument, {}, instrument.domains, {}).total.high;
}

std::optional<bool> is_response(const Instrument& instrument, int baseline, int total) {
  if (!instrument.response_fall_percent || baseline <= 0) return std::nullopt;
  return (baseline - total) * 100 >= baseline * *instrument.response_fall_percent;
}

}  // namespace formtally
