#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace formtally {

// How dates such as 03/04/2024 are meant.
enum class DateOrder { unknown, day_first, month_first };

// From a setting: "dmy" or "mdy".
DateOrder date_order_named(std::string_view name);

struct ParsedDate {
  std::string iso;         // YYYY-MM-DD. Empty when the text is refused.
  std::string problem;     // Then why, as a clause: "\"03/04/2024\" may be 3 April or 4 March".
  bool ambiguous = false;  // Knowing the DateOrder would settle it.

  explicit operator bool() const { return !iso.empty(); }
};

// Reads 2024-03-05, 20240305, 05-Mar-2024, 05MAR24, "Tuesday, March 5th, 2024", 25.3.2024 and the like,
// with English, French, German, Spanish, Italian, Portuguese or Dutch months. A time of day is dropped.
// Years 00 to 68 are in this century and 69 to 99 in the last, as in POSIX.
ParsedDate parse_date(std::string_view text, DateOrder order = DateOrder::unknown);

// The order that a column of dates proves, as 25/03/2024 does. Unknown if it proves neither, or both.
DateOrder date_order_of(const std::vector<std::string>& dates);

// From one ISO date to another; negative if `to` is earlier, and nothing if either is no date.
std::optional<int> days_between(std::string_view from, std::string_view to);

// Whole months likewise, where 16 days or more left over count as one: NDA's rule for ages.
std::optional<int> months_between(std::string_view from, std::string_view to);

}  // namespace formtally
