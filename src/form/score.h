#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "form/answer.h"
#include "form/instrument.h"

namespace formtally {

// Whether an item has a value, and why not.
enum class Presence {
  answered,
  skipped,      // Rightly empty: an optional item, or one half of a pair.
  unanswered,   // Empty, or missing from the answers.
  cannot_tell,  // A person looked and could not tell: reviewed, no value, a flag of kind "cannot_tell".
  awaiting_review,
};

Presence presence(const Instrument& instrument, const Answers& answers, const std::string& item_id);
std::string_view presence_name(Presence presence);

// A sum that is either known, or lies somewhere from `low` to `high`.
struct Tally {
  std::optional<int>
      value;  // Only when every item that feeds it is answered or skipped, even if low == high.
  int low = 0;
  int high = 0;

  bool operator==(const Tally&) const = default;
};

struct ScaleScore {
  std::vector<Tally> domains;  // In the instrument's order.
  Tally total;
  std::string severity;  // Empty without a total.
};

// All zero or empty for an instrument that has no domains.
struct Score : ScaleScore {
  std::optional<ScaleScore> derived;
  // An estimate for a settled form with a few items unanswered; else the total, if there is one.
  std::optional<double> prorated;
};

Score score(const Instrument& instrument, const Answers& answers);

// The highest possible total.
int highest_total(const Instrument& instrument);

// Whether `total` has fallen far enough from `baseline`. Nothing if the instrument defines no response, or
// the baseline leaves no room to fall.
std::optional<bool> is_response(const Instrument& instrument, int baseline, int total);

}  // namespace formtally
