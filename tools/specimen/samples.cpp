// The specimens in samples/: three forms of each variant, the second of which needs a person.

#include <fmt/format.h>

#include "base/error.h"
#include "specimen/cases.h"
#include "specimen/stack.h"

namespace formtally::specimen {
namespace {

constexpr double kSampleDpi = 200;

struct SampleSet {
  std::string variant;
  Style style;
  std::vector<std::string> kinds;              // Of each form's marks.
  std::map<std::string, std::string> mishaps;  // On the second form.
};

std::vector<SampleSet> sample_sets() {
  return {
      {"qids-sr16-plain",
       {.points = 9,
        .leading = 1.25,
        .option_gap = 0.6,
        .item_gap = 2.2,
        .margin = 14,
        .page_width = 210,
        .page_height = 297,
        .wordiness = 0.15,
        .wording = 1},
       {"circle", "circle", "open-circle"},
       {{"5", "double"}}},
      {"qids-sr16-epi0905",
       {.option_gap = 1.2, .wording = 2},
       {"tick", "tick", "cross"},
       {{"2", "scribbled-correction"}}},
      {"qids-sr16-clinic",
       {.font = "Carlito", .points = 11, .indent = 3, .text_gap = 4, .columns = 2, .wording = 3},
       {"circle", "circle", "double-loop"},
       {{"14", "unanswered"}}},
      {"qids-sr16-rush2003",
       {.font = "Liberation Serif",
        .points = 11,
        .item_gap = 3,
        .margin = 17,
        .usual_breaks = false,
        .wording = 4},
       {"circle", "circle", "cross"},
       {{"10", "crossed-correction"}}},
      {"ids-sr30",
       {.points = 9.5, .item_gap = 3, .usual_breaks = false, .wording = 5},
       {"circle", "circle", "oval"},
       {{"17", "between"}}},
  };
}

}  // namespace

Style sample_style(const std::string& variant) {
  for (const SampleSet& set : sample_sets()) {
    if (set.variant == variant) return set.style;
  }
  throw UsageError("The samples have no printing of " + variant + ".");
}

int write_samples(const std::filesystem::path& folder) {
  constexpr int kAlertSubject = 1003;
  Random random(2);
  Stack stack(folder, {.name = "office", .dpi = kSampleDpi, .tones = Tones::bilevel, .slip = 0.3, .noise = 2},
              Filing::by_form, 2);
  int subject = 1000;
  for (const SampleSet& set : sample_sets()) {
    const Printing printing = typeset(set.variant, set.style);
    stack.add_blank(set.variant, printing);
    for (size_t form = 0; form < set.kinds.size(); ++form) {
      Respondent respondent{
          .hand = random_hand(random), .kind = set.kinds[form], .severity = 0.3 + 0.8 * form};
      respondent.hand.pen = pen_named("ballpoint");
      respondent.hand.care = 0.7;
      respondent.answers[set.variant == "ids-sr30" ? "18" : "12"] = ++subject == kAlertSubject ? "2" : "0";
      if (form == 1) respondent.mishaps = set.mishaps;
      std::vector<Paper> pages;
      for (size_t page = 0; page < printing.pages.size(); ++page)
        pages.push_back(print_page(printing, page, 300));
      stack.begin_file(fmt::format("S{}_week0", subject));
      stack.begin_form(fill_form(pages, printing, respondent, random));
      for (size_t page = 0; page < pages.size(); ++page)
        stack.feed({pages[page], &printing.layout.pages[page]});
    }
  }
  return stack.finish();
}

}  // namespace formtally::specimen
