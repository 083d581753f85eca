#include "identity/label_text.h"

#include <algorithm>
#include <array>
#include <set>

#include "base/csv.h"
#include "base/date.h"
#include "base/text.h"

namespace formtally {
namespace {

// Low, since Tesseract marks down all that is not in its dictionary. Repeated readings are the real check.
constexpr double kLeastLabelConfidence = 0.2;
// One more exchange would make ids of ordinary words.
constexpr int kMostExchanges = 2;
constexpr std::array<std::string_view, 6> kLookAlikes = {"0Oo", "1Il", "5S$s", "8B", "2Z", "-_"};

std::set<std::string> with_one_exchange(const std::set<std::string>& words) {
  std::set<std::string> changed;
  for (const std::string& word : words) {
    for (size_t i = 0; i < word.size(); ++i) {
      for (const std::string_view alike : kLookAlikes) {
        if (alike.find(word[i]) == std::string_view::npos) continue;
        for (const char other : alike) changed.insert(std::string(word).replace(i, 1, 1, other));
      }
    }
  }
  return changed;
}

// The one id that the word is, or is nearest to; empty if there is none or several.
std::string id_in_word(const std::string& word, const IdRules& ids) {
  constexpr size_t kLongestWord = 24;
  std::set<std::string> spellings = {word};
  for (int exchanges = 0; exchanges <= kMostExchanges && word.size() <= kLongestWord; ++exchanges) {
    std::vector<std::string> fitting;
    std::copy_if(spellings.begin(), spellings.end(), std::back_inserter(fitting),
                 [&](const std::string& spelling) { return ids.is_id(spelling); });
    if (!fitting.empty()) return fitting.size() == 1 ? fitting[0] : "";
    spellings = with_one_exchange(spellings);
  }
  return {};
}

// Cuts "ID:S1001," into "ID" and "S1001".
LabelLine without_punctuation(const LabelLine& line) {
  LabelLine words;
  for (LabelWord word : line) {
    std::replace_if(
        word.text.begin(), word.text.end(),
        [](char c) { return std::string_view(":;,#*|()[]\"").find(c) != std::string_view::npos; }, ' ');
    for (std::string& part : split(word.text, ' ')) {
      if (part.ends_with('.')) part.pop_back();
      if (!part.empty()) words.push_back({part, word.confidence});
    }
  }
  return words;
}

// In typewriter fonts AB-1001 can come out as "AB - 1001".
LabelLine with_hyphens_closed(const LabelLine& line, const IdRules& ids) {
  LabelLine words;
  for (size_t i = 0; i < line.size(); ++i) {
    words.push_back(line[i]);
    LabelWord joined = line[i];
    for (size_t next = i + 1;
         next < line.size() && (joined.text.ends_with('-') || line[next].text.starts_with('-')); ++next) {
      joined = {joined.text + line[next].text, std::min(joined.confidence, line[next].confidence)};
      if (id_in_word(joined.text, ids).empty()) continue;
      words.back() = joined;
      i = next;
    }
  }
  return words;
}

// The words from `from` up to the next caption, if all were read well.
std::string value_after(const LabelLine& words, size_t from) {
  std::string value;
  for (size_t i = from; i < words.size(); ++i) {
    const std::string key = heading_key(words[i].text);
    if (key == "date" || key == "visit" || key == "dob" || key == "subject" || key == "id") break;
    if (words[i].confidence < kLeastLabelConfidence) return {};
    value += (value.empty() ? "" : " ") + words[i].text;
  }
  return value;
}

size_t count_words(const std::string& text) { return text.empty() ? 0 : split(text, ' ').size(); }

void read_label_line(const LabelLine& words, const IdRules& ids, Sighting& details,
                     std::set<std::string>& subjects) {
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string key = heading_key(words[i].text);
    const std::string value = value_after(words, i + 1);
    if (key == "dob" || key == "born" || key == "birth") {
      i += count_words(value);
      if (value.empty()) return;
    } else if (key == "date" && (parse_date(value) || parse_date(value).ambiguous)) {
      details.date = value;
      i += count_words(value);
    } else if (key == "visit") {
      // A visit's name runs to the end of the line, or to an id.
      while (i + 1 < words.size() && !value_after(words, i + 1).empty() && !ids.is_id(words[i + 1].text)) {
        details.visit += (details.visit.empty() ? "" : " ") + words[++i].text;
      }
    } else if (words[i].confidence >= kLeastLabelConfidence) {
      if (std::string id = id_in_word(words[i].text, ids); !id.empty()) subjects.insert(std::move(id));
    }
  }
}

}  // namespace

std::vector<Sighting> ids_on_label(const std::vector<LabelLine>& lines, const IdRules& ids) {
  Sighting details{IdSource::label};
  std::set<std::string> subjects;
  for (const LabelLine& line : lines)
    read_label_line(with_hyphens_closed(without_punctuation(line), ids), ids, details, subjects);
  std::vector<Sighting> found;
  found.reserve(subjects.size());
  for (const std::string& subject : subjects)
    found.push_back({IdSource::label, subject, details.visit, details.date});
  return found;
}

}  // namespace formtally
