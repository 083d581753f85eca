#include "learn/headings.h"

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "learn/page_units.h"
#include "learn/phrase.h"

namespace formtally {
namespace {

// Columns of text are at least this far apart.
constexpr double kNarrowestColumn = 30;
// Letters that may come before a label: a speck or "The"; or, after its own number, a few words.
constexpr size_t kLettersBeforeLabel = 4;
constexpr size_t kWordsBeforeLabel = 22;
// A heading and the first lines of its options.
constexpr size_t kTopicLines = 9;

struct LeadingNumber {
  std::string digits;  // With any letter, as in "9a". Empty when there is none.
  bool punctuated = false;
};

// Reads "7.", "(7)", "Q7:", "9A." and what OCR makes of them, such as "l1," and "7.Feeling".
LeadingNumber leading_number(std::string_view word) {
  const auto is_letter = [&](size_t i) {
    return i < word.size() && std::isalpha(static_cast<unsigned char>(word[i]));
  };
  const auto is_small = [&](size_t i) {
    return is_letter(i) && std::islower(static_cast<unsigned char>(word[i]));
  };
  size_t at = 0;
  while (at < word.size() && !std::isalnum(static_cast<unsigned char>(word[at]))) ++at;
  if (word.substr(at).starts_with('Q')) ++at;
  LeadingNumber number;
  for (; at < word.size() && number.digits.size() < 3; ++at) {
    const bool one_and_stop = word[at] == 'L' && !number.digits.empty() && !is_small(at + 1);
    const char digit = one_and_stop ? '1' : as_digit(word[at]);
    const bool starts_word = is_letter(at) && is_letter(at + 1) && as_digit(word[at + 1]) != '1' &&
                             !(one_and_stop && is_small(at + 2));
    if (digit < '0' || digit > '9' || starts_word) break;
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

double left_of(const Opening& opening) {
  return opening.word == 0 ? opening.line->at.x : opening.line->words[opening.word].at.x;
}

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

// The lines below an opening in its column, as far as the next numbered heading.
std::vector<const TextLine*> lines_under(const PrintedPage& page, const Opening& opening) {
  const double left = left_of(opening);
  std::vector<const TextLine*> lines;
  for (const TextLine& line : page.lines) {
    const bool below =
        line.at.y > opening.line->baseline && line.at.x > left - 5 && line.at.x < left + kNarrowestColumn;
    if (!below || line.words.empty()) continue;
    const bool heading = line.at.x < left + 1 && leading_number(line.words[0].text).punctuated;
    if (lines.size() == kTopicLines || (lines.size() > 2 && heading)) break;
    lines.push_back(&line);
  }
  return lines;
}

// A row of a numbered list, such as a scoring block, has the next number below it instead of options.
bool is_list_row(const Opening& opening, const std::vector<const TextLine*>& under) {
  if (!all_digits(opening.number.digits)) return false;
  const std::string next = std::to_string(std::stoi(opening.number.digits) + 1);
  return std::any_of(under.begin(), under.begin() + std::min<std::ptrdiff_t>(std::ssize(under), 2),
                     [&](const TextLine* line) {
                       return leading_number(line->words[0].text).digits == next &&
                              line->at.x < left_of(opening) + 1;
                     });
}

Passage passage_from(const Opening& opening, const std::vector<const TextLine*>& under) {
  std::vector<Word> words(opening.line->words.begin() + std::ptrdiff_t(opening.word),
                          opening.line->words.end());
  for (const TextLine* line : under) words.insert(words.end(), line->words.begin(), line->words.end());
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
  const std::vector<const TextLine*> under = lines_under(page, opening);
  if (is_list_row(opening, under)) return {};
  const Passage passage = passage_from(opening, under);
  size_t own_letters = 0;
  for (size_t i = opening.word; i < line.words.size(); ++i)
    own_letters += squeezed(line.words[i].text).size();
  if (own_letters <= kLettersBeforeLabel) return {};
  const double left = left_of(opening);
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
    const size_t before =
        sure_number ? kWordsBeforeLabel : opening.number.digits.size() + kLettersBeforeLabel;
    heading.likeness = label_likeness(passage, items[i], std::min(own_letters - 1, before));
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

bool is_certain(const Heading& heading) { return heading.numbered && heading.likeness > 0; }

// Whether both are plainly the item's heading, so that it is there twice.
bool as_clear(const Heading& a, const Heading& b) {
  return is_certain(a) && is_certain(b) && std::abs(a.score - b.score) < 0.09;
}

// The best reading of each item, no line being used twice, in the items' order.
std::vector<Heading> best_readings(const PrintedPage& page, const std::vector<ItemCue>& items,
                                   std::vector<size_t>& repeated) {
  std::vector<Heading> candidates;
  for (const Opening& opening : openings_of(page)) {
    for (const Heading& heading : readings_of(page, opening, items)) candidates.push_back(heading);
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Heading& a, const Heading& b) { return a.score > b.score; });
  std::vector<Heading> chosen;
  for (const Heading& candidate : candidates) {
    const auto same_line = [&](const Heading& other) {
      return other.baseline == candidate.baseline && same_column(other.at, candidate.at);
    };
    if (std::ranges::any_of(chosen, same_line)) continue;
    const auto rival = std::ranges::find(chosen, candidate.item, &Heading::item);
    if (rival == chosen.end()) {
      chosen.push_back(candidate);
    } else if (as_clear(candidate, *rival) && !same_column(candidate.at, rival->at)) {
      repeated.push_back(candidate.item);
    }
  }
  std::ranges::sort(chosen, {}, &Heading::item);
  return chosen;
}

// A circled digit reads as "(3)", and its sentence may bear a word of item 3. It shows by standing under
// the plain heading of a later item.
void drop_circled_options(std::vector<Heading>& headings) {
  const std::vector<Heading> all = headings;
  std::erase_if(headings, [&](const Heading& heading) {
    return heading.likeness == 0 && std::ranges::any_of(all, [&](const Heading& later) {
             return later.item > heading.item && is_certain(later) && same_column(later.at, heading.at) &&
                    later.baseline < heading.at.y;
           });
  });
}

// An option that runs over from the page before, or whose box the pen makes a number, may bear a word of
// that item too. It shows by the items that would then be missing next to it.
void drop_loose_ends(std::vector<Heading>& headings) {
  const auto is_loose = [](const Heading& end, const Heading& next) {
    return end.likeness == 0 && std::max(end.item, next.item) > std::min(end.item, next.item) + 1;
  };
  if (headings.size() > 2 && is_loose(headings.back(), headings.end()[-2])) headings.pop_back();
  if (headings.size() > 1 && is_loose(headings[0], headings[1])) headings.erase(headings.begin());
}

// A heading that lacks its number or its label counts only among the page's longest run of items.
void drop_strays(std::vector<Heading>& headings) {
  constexpr size_t kWidestStep = 3;
  size_t first = 0, last = 0, longest = 0, start = 0;
  for (size_t i = 0; i < headings.size(); ++i) {
    if (i > 0 && headings[i].item - headings[i - 1].item > kWidestStep) start = i;
    if (i - start + 1 <= longest) continue;
    longest = i - start + 1;
    first = headings[start].item;
    last = headings[i].item;
  }
  std::erase_if(headings, [&](const Heading& heading) {
    return !is_certain(heading) && (heading.item < first || heading.item > last);
  });
  // Between two pages that bear an item equally well, the one with more of its neighbours has it.
  for (Heading& heading : headings) heading.score += 0.01 * double(std::min<size_t>(longest, 5));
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
  Headings headings{std::vector<std::optional<Heading>>(items.size())};
  for (size_t page = 0; page < pages.size(); ++page) {
    std::vector<Heading> own = best_readings(*pages[page], items, headings.repeated);
    drop_circled_options(own);
    drop_strays(own);
    drop_loose_ends(own);
    for (Heading& heading : own) {
      heading.page = page;
      std::optional<Heading>& kept = headings.of_item[heading.item];
      if (kept && as_clear(heading, *kept)) headings.repeated.push_back(heading.item);
      if (!kept || heading.score > kept->score) kept = heading;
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
