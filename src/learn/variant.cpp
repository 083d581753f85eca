#include "learn/variant.h"

#include <algorithm>
#include <map>

#include "learn/phrase.h"
#include "learn/text_lines.h"

namespace formtally {
namespace {

// One variant's title may be another's with a word added, so an error must cost more than a letter gains.
constexpr int kTitleErrorCost = 3;
// In letters of title.
constexpr double kCueWorth = 12;
constexpr double kLabelWorth = 10;
// "Clinician-rated" rules a form out; "clinician rating", in a citation, is two letters from it.
constexpr double kAgainstTolerance = 0.08;

// A long dash is no letter, so a title may have been parted there into two lines side by side.
const TextLine* line_beside(const PrintedPage& page, const TextLine& line) {
  const auto found = std::ranges::find_if(page.lines, [&](const TextLine& other) {
    const double gap = other.at.x - line.at.right();
    return gap > 0 && gap < 3 * line.at.height &&
           std::abs(other.baseline - line.baseline) < line.at.height / 2;
  });
  return found == page.lines.end() ? nullptr : &*found;
}

std::vector<Passage> passages_of(const PrintedPages& pages) {
  std::vector<Passage> passages;
  for (const PrintedPage* page : pages) {
    for (const TextLine& line : page->lines) {
      passages.emplace_back(words_from(*page, line));
      const TextLine* rest = line_beside(*page, line);
      if (rest == nullptr) continue;
      std::vector<Word> words = line.words;
      std::ranges::copy(words_from(*page, *rest), std::back_inserter(words));
      passages.emplace_back(words);
    }
  }
  return passages;
}

std::optional<PhraseMatch> best_match(const std::vector<Passage>& passages, const std::string& phrase,
                                      double tolerance) {
  std::optional<PhraseMatch> best;
  for (const Passage& passage : passages) {
    const auto match = passage.find(phrase, tolerance);
    if (match && (!best || match->errors < best->errors)) best = match;
  }
  return best;
}

double standing_of(const VariantFit& fit) {
  double standing = fit.title_letters + kCueWorth * fit.cues;
  for (const Heading& heading : fit.headings.found()) standing += kLabelWorth * heading.likeness;
  return standing;
}

}  // namespace

VariantFit fit_variant(const Template& form, const Catalog& catalog, const PrintedPages& pages) {
  VariantFit fit{&form, form.items};
  std::vector<std::string> against = form.against;
  for (const Template& general : catalog.templates()) {
    if (!general.general || general.instrument != form.instrument) continue;
    against.insert(against.end(), general.against.begin(), general.against.end());
    for (size_t i = 0; i < fit.items.size(); ++i) {
      if (fit.items[i].words.empty()) fit.items[i].words = general.items[i].words;
    }
  }
  fit.headings = find_headings(pages, fit.items);
  for (const Heading& heading : fit.headings.found()) {
    ++fit.found;
    fit.reworded += heading.likeness == 0;
  }
  const std::vector<Passage> passages = passages_of(pages);
  for (const std::string& title : form.titles) {
    const auto match = best_match(passages, title, kOcrTolerance);
    if (match)
      fit.title_letters = std::max(fit.title_letters, match->length - kTitleErrorCost * match->errors);
  }
  for (const std::string& cue : form.cues) fit.cues += best_match(passages, cue, kOcrTolerance).has_value();
  for (const std::string& phrase : against) {
    if (best_match(passages, phrase, kAgainstTolerance)) fit.against = phrase;
  }
  return fit;
}

std::vector<VariantFit> rank_variants(const Catalog& catalog, const PrintedPages& pages) {
  std::vector<VariantFit> fits;
  std::map<std::string, size_t> numbered_of_instrument;
  for (const Template& form : catalog.templates()) {
    if (form.from_form_file) continue;
    const std::vector<Heading> found = fits.emplace_back(fit_variant(form, catalog, pages)).headings.found();
    const auto numbered = size_t(std::count_if(found.begin(), found.end(),
                                               [](const Heading& heading) { return !heading.misnumbered; }));
    size_t& most = numbered_of_instrument[form.instrument];
    most = std::max(most, numbered);
  }
  const auto rank = [&](const VariantFit& fit) {
    return std::tuple(numbered_of_instrument[fit.form->instrument], fit.against.empty(), !fit.form->general,
                      standing_of(fit));
  };
  std::stable_sort(fits.begin(), fits.end(),
                   [&](const VariantFit& a, const VariantFit& b) { return rank(a) > rank(b); });
  return fits;
}

bool worded_alike(const VariantFit& fit) { return fit.reworded <= std::max<size_t>(1, fit.found / 8); }

}  // namespace formtally
