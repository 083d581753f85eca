#pragma once

#include <map>
#include <string>
#include <vector>

namespace formtally {

enum class ItemState { read, blank, flagged, reviewed };

// Why something awaits a person.
struct Flag {
  std::string kind;    // A stable name such as "correction".
  std::string reason;  // In plain words.

  bool operator==(const Flag&) const = default;
};

struct Answer {
  ItemState state = ItemState::blank;
  std::vector<std::string> values;      // One, or several for multiple choice. None if flagged or unanswered.
  std::vector<std::string> suggestion;  // For a flagged item, when there is a likely reading.
  std::vector<Flag> flags;

  bool operator==(const Answer&) const = default;
};

// Sends the item to a person. What was read becomes the suggestion.
void raise_flag(Answer& answer, Flag flag);

// By item id. Instrument::items has the printed order.
using Answers = std::map<std::string, Answer>;

}  // namespace formtally
