#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "learn/printed_page.h"

namespace formtally {

// Errors a letter that OCR makes on a poor photocopy.
constexpr double kOcrTolerance = 0.15;

struct PhraseMatch {
  int errors = 0;
  int length = 0;  // Of the phrase, in letters and digits.
  size_t first_word = 0;
  size_t last_word = 0;
  size_t offset = 0;  // Letters and digits before it.

  double likeness() const { return 1 - double(errors) / length; }
};

// Words as OCR read them, searched by their letters and digits alone, in any case. A phrase must begin where
// a word does, and may end within one. Its numbers must be right, since "item 10" is not nearly "item 11".
class Passage {
 public:
  explicit Passage(const std::vector<Word>& words);

  // The best match with at most `tolerance` errors a letter, and at most `latest` letters before it.
  std::optional<PhraseMatch> find(std::string_view phrase, double tolerance = kOcrTolerance,
                                  size_t latest = std::string::npos) const;

  // How many of the phrases it holds.
  int count(const std::vector<std::string>& phrases, double tolerance = kOcrTolerance) const;

 private:
  std::string letters_;
  std::vector<size_t> word_of_;  // For each letter.
  std::vector<bool> starts_word_;
};

// Lower-case letters and digits, with nothing between them.
std::string squeezed(std::string_view text);

// The digit that OCR most likely saw when it gave this character, or the character itself.
char as_digit(char read);

}  // namespace formtally
