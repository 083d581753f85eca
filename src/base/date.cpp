#include "base/date.h"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <chrono>

#include "base/text.h"

namespace formtally {
namespace {

using Day = std::chrono::year_month_day;

constexpr std::array<std::string_view, 12> kMonthNames = {
    "January januar janvier enero gennaio janeiro januari jänner",
    "February februar février fevrier febrero febbraio fevereiro februari",
    "March märz maerz mrz mars marzo março maart mrt",
    "April avril abril aprile",
    "May mai mayo maggio maio mei",
    "June juni juin junio giugno junho",
    "July juli juillet julio luglio julho",
    "August août aout agosto augustus",
    "September septembre septiembre settembre setembro",
    "October oktober octobre octubre ottobre outubro",
    "November novembre noviembre novembro",
    "December dezember décembre decembre diciembre dicembre dezembro"};

constexpr std::string_view kIdleWords =
    " st nd rd th er of the de del t mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri "
    "friday sat saturday sun sunday 年 月 日 ";

// The one month whose name in some language starts with the word, or 0.
int month_named(const std::string& word) {
  int found = 0;
  for (int month = 1; month <= 12 && word.size() >= 3; ++month) {
    if ((" " + lower_case(kMonthNames[month - 1])).find(" " + word) == std::string::npos) continue;
    if (found != 0) return 0;
    found = month;
  }
  return found;
}

std::string_view english_month(int month) {
  return kMonthNames[month - 1].substr(0, kMonthNames[month - 1].find(' '));
}

// Cuts off a time of day and all that follows it.
std::string_view without_time(std::string_view text) {
  const size_t colon = text.find(':');
  if (colon == std::string_view::npos) return text;
  // In 05MAR2024:10:30:00, as SAS writes it, the first colon follows the year.
  const size_t hour = text.substr(0, colon).find_last_not_of("0123456789") + 1;
  return text.substr(0, colon - hour > 2 ? colon : hour);
}

// Runs of digits and runs of letters.
std::vector<std::string> date_words(std::string text) {
  for (const std::string_view gap : {"\u00A0", "\u202F", "\u2010", "\u2011", "\u2013", "\u2212"}) {
    for (size_t at = 0; (at = text.find(gap)) != std::string::npos;) text.replace(at, gap.size(), " ");
  }
  std::vector<std::string> words;
  int previous = 0;
  for (const unsigned char c : text) {
    const int kind = std::isdigit(c) != 0 ? 1 : std::isalpha(c) != 0 || c >= 0x80 ? 2 : 0;
    if (kind != 0 && kind != previous) words.emplace_back();
    if (kind != 0) words.back() += static_cast<char>(c);
    previous = kind;
  }
  return words;
}

// The date in ISO form, or nothing if the calendar has no such day.
std::string iso_date(const std::string& year_text, const std::string& month, const std::string& day) {
  if ((year_text.size() != 2 && year_text.size() != 4) || month.size() > 2 || day.size() > 2) return {};
  int year = std::stoi(year_text);
  if (year_text.size() == 2) year += year < 69 ? 2000 : 1900;
  const Day date = std::chrono::year(year) / std::stoi(month) / std::stoi(day);
  if (!date.ok() || year < 1880 || year > 2199) return {};
  return fmt::format("{}-{:02}-{:02}", year, std::stoi(month), std::stoi(day));
}

ParsedDate date_or_refusal(std::string iso, std::string_view text) {
  if (!iso.empty()) return {std::move(iso)};
  return {"", fmt::format("\"{}\" is not a day of the calendar", printable(text))};
}

ParsedDate date_of_numbers(const std::vector<std::string>& n, DateOrder order, std::string_view text) {
  if (n[0].size() == 4) return date_or_refusal(iso_date(n[0], n[1], n[2]), text);
  const std::string day_first = iso_date(n[2], n[1], n[0]);
  const std::string month_first = iso_date(n[2], n[0], n[1]);
  if (order != DateOrder::unknown) {
    return date_or_refusal(order == DateOrder::day_first ? day_first : month_first, text);
  }
  if (day_first.empty() || month_first.empty() || day_first == month_first) {
    return date_or_refusal(day_first.empty() ? month_first : day_first, text);
  }
  const int first = std::stoi(n[0]);
  const int second = std::stoi(n[1]);
  return {"",
          fmt::format("\"{}\" may be {} {} or {} {}", printable(text), first, english_month(second), second,
                      english_month(first)),
          true};
}

// 20240305 or 25032024 as three numbers.
std::vector<std::string> unpacked_date(const std::string& d) {
  std::vector<std::string> year_first = {d.substr(0, 4), d.substr(4, 2), d.substr(6)};
  if (!iso_date(year_first[0], year_first[1], year_first[2]).empty()) return year_first;
  return {d.substr(0, 2), d.substr(2, 2), d.substr(4)};
}

std::optional<Day> calendar_day(std::string_view text) {
  const std::string iso = parse_date(text).iso;
  if (iso.empty()) return std::nullopt;
  return std::chrono::year(std::stoi(iso)) / std::stoi(iso.substr(5)) / std::stoi(iso.substr(8));
}

int day_count(const Day& from, const Day& to) {
  return static_cast<int>((std::chrono::sys_days(to) - std::chrono::sys_days(from)).count());
}

}  // namespace

ParsedDate parse_date(std::string_view text, DateOrder order) {
  text = trimmed(text);
  std::vector<std::string> numbers;
  std::vector<int> months;
  for (const std::string& word : date_words(lower_case(without_time(text)))) {
    if (all_digits(word)) {
      numbers.push_back(word);
    } else if (kIdleWords.find(" " + word + " ") == std::string_view::npos) {
      months.push_back(month_named(word));
    }
  }
  if (months.size() == 1 && months[0] != 0 && numbers.size() == 2) {
    const size_t year = numbers[0].size() == 4 ? 0 : 1;
    return date_or_refusal(iso_date(numbers[year], std::to_string(months[0]), numbers[1 - year]), text);
  }
  if (months.empty() && numbers.size() == 1 && numbers[0].size() == 8) numbers = unpacked_date(numbers[0]);
  if (months.empty() && numbers.size() == 3) return date_of_numbers(numbers, order, text);
  if (text.size() == 5 && all_digits(text)) {
    // Workbooks count from 1900 or from 1904, and the file does not say which.
    return {"", fmt::format("\"{}\" looks like a spreadsheet's day number, not a date", text)};
  }
  return {"", fmt::format("\"{}\" is not a date with a day, a month and a year", printable(text))};
}

DateOrder date_order_named(std::string_view name) {
  return name == "dmy" ? DateOrder::day_first : name == "mdy" ? DateOrder::month_first : DateOrder::unknown;
}

DateOrder date_order_of(const std::vector<std::string>& dates) {
  bool day_first = false;
  bool month_first = false;
  for (const std::string& text : dates) {
    const bool as_day_first = static_cast<bool>(parse_date(text, DateOrder::day_first));
    const bool as_month_first = static_cast<bool>(parse_date(text, DateOrder::month_first));
    if (as_day_first != as_month_first) (as_day_first ? day_first : month_first) = true;
  }
  if (day_first == month_first) return DateOrder::unknown;
  return day_first ? DateOrder::day_first : DateOrder::month_first;
}

std::optional<int> days_between(std::string_view from, std::string_view to) {
  const auto first = calendar_day(from);
  const auto last = calendar_day(to);
  return first && last ? std::optional(day_count(*first, *last)) : std::nullopt;
}

std::optional<int> months_between(std::string_view from, std::string_view to) {
  const auto first = calendar_day(from);
  const auto last = calendar_day(to);
  if (!first || !last) return std::nullopt;
  if (*last < *first) return -months_between(to, from).value_or(0);
  auto months = last->year() / last->month() - first->year() / first->month();
  if (last->day() < first->day()) --months;
  Day anniversary = *first + months;
  if (!anniversary.ok()) anniversary = anniversary.year() / anniversary.month() / std::chrono::last;
  return static_cast<int>(months.count()) + (day_count(anniversary, *last) >= 16 ? 1 : 0);
}

}  // namespace formtally
