#include "learn/phrase.h"

#include <algorithm>
#include <cctype>

namespace formtally {
namespace {

constexpr int kWrongNumber = 3;
constexpr int kNoMatch = 1000;

bool is_figure(char c) { return c >= '0' && c <= '9'; }

int swap_cost(char wanted, char read) {
  if (wanted == read) return 0;
  if (is_figure(wanted)) return as_digit(read) == wanted ? 0 : kWrongNumber;
  const bool stroke_for_stroke = (wanted == 'i' || wanted == 'l') && as_digit(read) == '1';
  return stroke_for_stroke || (wanted == 'o' && read == '0') ? 0 : 1;
}

int gap_cost(char c) { return is_figure(c) ? kWrongNumber : 1; }

}  // namespace

std::string squeezed(std::string_view text) {
  std::string letters;
  for (const unsigned char c : text) {
    if (std::isalnum(c)) letters += char(std::tolower(c));
  }
  return letters;
}

char as_digit(char read) {
  if (std::string_view("oOQ").find(read) != std::string_view::npos) return '0';
  if (std::string_view("iIl|").find(read) != std::string_view::npos) return '1';
  return read;
}

Passage::Passage(const std::vector<Word>& words) {
  for (size_t i = 0; i < words.size(); ++i) {
    unsigned char before = ' ';
    for (const unsigned char c : words[i].text) {
      if (std::isalnum(c)) {
        letters_ += char(std::tolower(c));
        word_of_.push_back(i);
        // OCR runs words together, as in "1Falling", "1LView" and "Irarely".
        starts_word_.push_back(!std::isalpha(before) || before == 'I' ||
                               (word_of_.size() < 4 && std::isupper(c)));
      }
      before = c;
    }
  }
}

// Edit distance from the phrase to the best stretch of the passage, a column of the table at a time.
std::optional<PhraseMatch> Passage::find(std::string_view phrase, double tolerance, size_t latest) const {
  struct Cell {
    int cost = kNoMatch;
    size_t start = 0;
  };
  const std::string wanted = squeezed(phrase);
  const auto cheaper = [](const Cell& a, const Cell& b) { return b.cost < a.cost ? b : a; };
  std::vector<Cell> column(wanted.size() + 1);
  std::optional<PhraseMatch> best;
  // A match takes in one letter more for each error at most.
  const size_t longest = wanted.size() + size_t(tolerance * double(wanted.size())) + 1;
  const size_t end = std::min(letters_.size(), std::min(latest, letters_.size()) + longest);
  for (size_t at = 0; at < end; ++at) {
    column[0] = {at > latest ? kNoMatch : starts_word_[at] ? 0 : 2, at};
    for (size_t i = 1; i < column.size(); ++i) {
      column[i] = cheaper(column[i], {column[i - 1].cost + gap_cost(wanted[i - 1]), column[i - 1].start});
    }
    for (size_t i = wanted.size(); i > 0; --i) {
      column[i] = cheaper({column[i - 1].cost + swap_cost(wanted[i - 1], letters_[at]), column[i - 1].start},
                          {column[i].cost + gap_cost(letters_[at]), column[i].start});
    }
    const Cell whole = column.size() < 2
                           ? Cell{}
                           : cheaper(column.back(), {column.end()[-2].cost + gap_cost(wanted.back()),
                                                     column.end()[-2].start});
    if (whole.cost > tolerance * double(wanted.size()) || (best && whole.cost >= best->errors)) continue;
    best = PhraseMatch{whole.cost, int(wanted.size()), word_of_[whole.start], word_of_[at], whole.start};
  }
  return best;
}

int Passage::count(const std::vector<std::string>& phrases, double tolerance) const {
  return int(std::count_if(phrases.begin(), phrases.end(),
                           [&](const std::string& phrase) { return find(phrase, tolerance).has_value(); }));
}

}  // namespace formtally
