#include "reconcile/file_names.h"

#include <algorithm>
#include <cctype>
#include <optional>
#include <string>
#include <vector>

#include "base/date.h"
#include "base/text.h"
#include "identity/name_pattern.h"

namespace formtally {
namespace {

constexpr size_t kDayDigits = 8;                 // YYYYMMDD.
constexpr size_t kMinuteDigits = 12;             // With hhmm.
constexpr size_t kSecondDigits = 14;             // With ss.
constexpr size_t kLongestCounter = 18;           // Fits 64 bits.
constexpr std::int64_t kHighestPageNumber = 20;  // Anything higher counts scans, not a form's pages.

// A run of letters or of digits, or a whole date and time.
struct NamePart {
  std::string text;
  bool clock = false;

  bool is_number() const { return !clock && all_digits(text); }
  bool operator==(const NamePart&) const = default;
};

using NameParts = std::vector<NamePart>;

NameParts runs_of(std::string_view name) {
  NameParts runs;
  int previous = 0;
  for (const unsigned char c : lower_case(name)) {
    const int kind = std::isdigit(c) != 0 ? 1 : std::isalpha(c) != 0 || c >= 0x80 ? 2 : 0;
    if (kind != 0 && kind != previous) runs.emplace_back();
    if (kind != 0) runs.back().text += static_cast<char>(c);
    previous = kind;
  }
  return runs;
}

// Joins the parts of 2024-03-05 10.59.58 into one, as the first of its numbers to change may be any.
void join_timestamp(NameParts& parts) {
  for (size_t first = 0; first < parts.size(); ++first) {
    if (!parts[first].text.starts_with("20")) continue;
    std::string digits;
    size_t end = first;
    for (; end < parts.size() && digits.size() < kSecondDigits; ++end) {
      const NamePart& part = parts[end];
      if (digits.size() == kDayDigits && (part.text == "t" || part.text == "at")) continue;
      if (!part.is_number() || (digits.size() == kMinuteDigits && part.text.size() != 2)) break;
      digits += part.text;
    }
    if (digits.size() < kMinuteDigits || !parse_date(digits.substr(0, kDayDigits))) continue;
    parts[first] = {digits, true};
    parts.erase(parts.begin() + first + 1, parts.begin() + end);
    return;
  }
}

NameParts parts_of(std::string_view path) {
  NameParts parts = runs_of(without_extension(path.substr(path.rfind('/') + 1)));
  join_timestamp(parts);
  return parts;
}

std::optional<std::int64_t> count_of(const NamePart& part) {
  const std::string& text = part.text;
  if (part.is_number()) return std::stoll(text.substr(text.size() - std::min(text.size(), kLongestCounter)));
  if (text.size() == 1 && text[0] >= 'a' && text[0] <= 'z') return text[0] - 'a' + 1;
  if (text == "front" || text == "recto") return 1;
  if (text == "back" || text == "verso") return 2;
  return std::nullopt;
}

bool counts_people_or_visits(const std::string& word) {
  constexpr std::string_view kWords = " visit week wk day month subject subj participant patient ";
  return kWords.find(" " + word + " ") != std::string_view::npos;
}

NameStep step_at(const NameParts& a, const NameParts& b, size_t place) {
  if (a[place].clock && b[place].clock) {
    const bool same_day = a[place].text.compare(0, kDayDigits, b[place].text, 0, kDayDigits) == 0;
    if (!same_day) return {};
    return {.kind = NameStep::Kind::counted, .place = place, .at_end = true, .clock = true};
  }
  const auto from = count_of(a[place]);
  const auto to = count_of(b[place]);
  if (!from || !to || a[place].is_number() != b[place].is_number()) return {};
  return {.kind = NameStep::Kind::counted,
          .from = *from,
          .to = *to,
          .place = place,
          .at_end = std::none_of(a.begin() + place + 1, a.end(), [](const auto& p) { return p.is_number(); }),
          .not_pages = place > 0 && counts_people_or_visits(a[place - 1].text)};
}

}  // namespace

NameStep name_step(std::string_view from_path, std::string_view to_path) {
  NameParts a = parts_of(from_path);
  const NameParts b = parts_of(to_path);
  if (a.empty() || b.empty()) return {};
  // Scanners leave the first file of a series without a number: "scan", then "scan (2)".
  if (b.size() == a.size() + 1 && b.back().is_number() && std::equal(a.begin(), a.end(), b.begin())) {
    a.push_back({count_of(b.back()) == 1 ? "0" : "1"});
  }
  std::vector<size_t> changed;
  for (size_t i = 0; a.size() == b.size() && i < a.size(); ++i) {
    if (a[i] != b[i]) changed.push_back(i);
  }
  if (changed.size() == 1) return step_at(a, b, changed[0]);
  if (changed.size() == 2 && (a[changed[0]].clock || a[changed[1]].clock)) {
    // A running number beside the time is as good as either. A page number beside it belongs to its job.
    const NameStep step = step_at(a, b, a[changed[0]].clock ? changed[1] : changed[0]);
    return step.to > kHighestPageNumber ? step : NameStep{};
  }
  const bool both_numbered = a.back().is_number() && b.back().is_number();
  return {both_numbered && a != b ? NameStep::Kind::separate : NameStep::Kind::unrelated};
}

}  // namespace formtally
