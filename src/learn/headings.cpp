#include "learn/headings.h"

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "learn/page_units.h"
#include "learn/phrase.h"
#include "learn/text_lines.h"

namespace formtally {
namespace {

// Columns of text are at least this far apart.
constexpr double kNarrowestColumn = 30;
// Letters that may come before a label: a number and a speck; or, after a clear number, a few words too.
constexpr size_t kLettersBeforeLabel = 4;
constexpr size_t kWordsBeforeLabel = 22;
// A heading and the first lines of its options.
constexpr int kTopicLines = 9;

struct LeadingNumber {
  std::string digits;  // With any letter, as in "9a". Empty when there is none.
  bool punctuated = false;
};

// Reads "7.", "(7)", "Q7:", "9A." and what OCR makes of them, such as "l1," and "7.Feeling".
LeadingNumber leading_number(std::string_view word) {
  const auto is_letter = [&](size_t i) {
    return i < word.size() && std::isalpha(static_cast<unsigned char>(word[i]));
  };
  size_t at = 0;
  while (at < word.size() && !std::isalnum(static_cast<unsigned char>(word[at]))) ++at;
  if (word.substr(at).starts_with('Q')) ++at;
  LeadingNumber number;
  for (; at < word.size() && number.digits.size() < 3; ++at) {
    const char digit = as_digit(word[at]);
    if (digit < '0' || digit > '9' || (is_letter(at) && is_letter(at + 1) && as_digit(word[at + 1]) != '1'))
      break;
    number.digits += digit;
  }
  if (number.digits.empty()) return {};
  if (is_letter(at) && !is_letter(at + 1)) number.digits += char(std::tolower(word[at++]));
  number.punctuated = at < word.size() && std::string_view(".,:)").find(word[at]) != std::string_view::npos;
  if (!number.punctuated && word.find_first_of("0123456789") == std::string_view::npos) return {};
  return number;
}

// Where a heading may begin: at the start of a line, or at a number within one that ran on from the left.
struct Opening {
  const TextLine* line = nullptr;
  size_t word = 0;
  LeadingNumber number;
};

std::vector<Opening> openings_of(const PrintedPage& page) {
  std::vector<Opening> openings;
  for (const TextLine& line : page.lines) {
    for (size_t i = 0; i < line.words.size(); ++i) {
      const LeadingNumber number = leading_number(line.words[i].text);
      if (i == 0 || (number.punctuated && i + 1 < line.words.size())) openings.push_back({&line, i, number});
    }
  }
  return openings;
}

// The heading and what follows it, as far as the next numbered heading.
Passage passage_under(const PrintedPage& page, const Opening& opening) {
  std::vector<Word> words(opening.line->words.begin() + std::ptrdiff_t(opening.word),
                          opening.line->words.end());
  const TextLine* line = opening.line;
  for (int i = 0; i < kTopicLines && (line = line_below(page, *line)); ++i) {
    const bool outdented = line->at.x < opening.line->at.x + 1;
    if (i > 2 && outdented && !line->words.empty() && leading_number(line->words[0].text).punctuated) break;
    words.insert(words.end(), line->words.begin(), line->words.end());
  }
  return Passage(words);
}

double label_likeness(const Passage& passage, const ItemCue& item, size_t latest) {
  double best = 0;
  for (const std::string& label : item.headings) {
    const auto match = passage.find(label, kOcrTolerance, latest);
    if (match) best = std::max(best, match->likeness() - 0.002 * double(match->offset));
  }
  return best;
}

// The items that an opening may be the heading of.
std::vector<Heading> readings_of(const PrintedPage& page, const Opening& opening,
                                 const std::vector<ItemCue>& items) {
  const TextLine& line = *opening.line;
  const Passage passage = passage_under(page, opening);
  size_t own_letters = 0;
  for (size_t i = opening.word; i < line.words.size(); ++i)
    own_letters += squeezed(line.words[i].text).size();
  if (own_letters <= kLettersBeforeLabel) return {};
  const double left = opening.word == 0 ? line.at.x : line.words[opening.word].at.x;
  // An option's digit is a leading number too, but a low one, and seldom has a full stop.
  const bool clear_number =
      opening.number.punctuated || opening.number.digits.size() > 1 || opening.number.digits > "3";

  std::vector<Heading> readings;
  double best = 0;
  for (size_t i = 0; i < items.size(); ++i) {
    Heading heading{.item = i,
                    .at = {left, line.at.y, line.at.right() - left, line.at.height},
                    .baseline = line.baseline};
    heading.numbered = opening.number.digits == squeezed(items[i].id);
    heading.misnumbered = !heading.numbered && !opening.number.digits.empty();
    if (opening.word > 0 && !heading.numbered) continue;
    const bool sure_number = heading.numbered && clear_number;
    heading.likeness = label_likeness(
        passage, items[i], std::min(own_letters - 1, sure_number ? kWordsBeforeLabel : kLettersBeforeLabel));
    const bool by_topic = sure_number && opening.word < 2 && passage.count(items[i].words) > 0;
    if (heading.likeness == 0 && !by_topic) continue;
    if (heading.misnumbered && !clear_number) continue;
    heading.score = std::max(heading.likeness, 0.3) + (heading.numbered ? 0.5 : 0) +
                    (opening.number.punctuated ? 0.1 : 0) - 0.0005 * left - 0.0001 * line.baseline;
    best = std::max(best, heading.likeness);
    readings.push_back(heading);
  }
  // "Increased" is two letters from "Decreased": whatever its number, a line is not the label it fits worse.
  std::erase_if(readings, [&](const Heading& heading) { return heading.likeness < best - 0.03; });
  return readings;
}

}  // namespace

std::vector<Heading> Headings::found() const {
  std::vector<Heading> all;
  for (const auto& heading : of_item) {
    if (heading) all.push_back(*heading);
  }
  return all;
}

Headings find_headings(const PrintedPages& pages, const std::vector<ItemCue>& items) {
  std::vector<Heading> candidates;
  for (size_t page = 0; page < pages.size(); ++page) {
    for (const Opening& opening : openings_of(*pages[page])) {
      for (Heading heading : readings_of(*pages[page], opening, items)) {
        heading.page = page;
        candidates.push_back(heading);
      }
    }
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Heading& a, const Heading& b) { return a.score > b.score; });

  Headings headings{std::vector<std::optional<Heading>>(items.size())};
  for (const Heading& candidate : candidates) {
    const auto same_line = [&](const std::optional<Heading>& other) {
      return other && other->page == candidate.page && other->baseline == candidate.baseline &&
             same_column(other->at, candidate.at);
    };
    if (std::any_of(headings.of_item.begin(), headings.of_item.end(), same_line)) continue;
    std::optional<Heading>& chosen = headings.of_item[candidate.item];
    if (!chosen) {
      chosen = candidate;
    } else if (candidate.numbered && candidate.likeness > 0 && candidate.score > chosen->score - 0.09 &&
               (candidate.page != chosen->page || !same_column(candidate.at, chosen->at))) {
      headings.repeated.push_back(candidate.item);
    }
  }
  std::sort(headings.repeated.begin(), headings.repeated.end());
  return headings;
}

bool same_column(const Box& a, const Box& b) { return std::abs(a.x - b.x) < kNarrowestColumn; }

bool reads_after(const Heading& earlier, const Heading& later) {
  return later.at.y > earlier.baseline || (later.at.x > earlier.at.x && !same_column(earlier.at, later.at));
}

bool followed_by_another_item(const PrintedPage& page, const Heading& last, const std::string& last_id) {
  if (!all_digits(last_id) || last_id.size() > 3) return false;
  const std::string next = std::to_string(std::stoi(last_id) + 1);
  return std::any_of(page.lines.begin(), page.lines.end(), [&](const TextLine& line) {
    if (line.words.size() < 2 || !reads_after(last, {.at = line.at})) return false;
    const LeadingNumber number = leading_number(line.words[0].text);
    return number.punctuated && number.digits == next;
  });
}

}  // namespace formtally
