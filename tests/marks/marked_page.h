#pragma once

#include <opencv2/imgproc.hpp>
#include <string>

#include "marks/measure.h"
#include "reconcile/decide.h"
#include "specimen/damage.h"
#include "specimen/marks.h"
#include "specimen/printing.h"
#include "specimen/scanner.h"

namespace formtally {

// A blank first page of a specimen, typeset once.
struct BlankPage {
  explicit BlankPage(const std::string& variant, const specimen::Style& style = {})
      : printing(specimen::typeset(variant, style)),
        paper(specimen::print_page(printing, 0, 200)),
        reference(paper.image, printing.layout.pages[0].width) {}

  specimen::Printing printing;
  specimen::Paper paper;
  Reference reference;
};

inline const BlankPage& circle_page() {
  static const BlankPage page("qids-sr16-plain");
  return page;
}

inline const BlankPage& checkbox_page() {
  static const BlankPage page("qids-sr16-epi0905");
  return page;
}

// A copy of such a page for a test to mark, damage and read.
struct MarkedPage {
  explicit MarkedPage(const BlankPage& of, uint64_t seed = 1)
      : blank(of), paper(of.paper.copy()), random(seed) {}

  const std::vector<ItemPlace>& items() const { return blank.printing.layout.pages[0].items; }

  // Items count from 1, as they are printed.
  Box mark(const std::string& kind, size_t item, size_t option) {
    return specimen::draw_mark(paper, kind, items().at(item - 1), option, hand, random);
  }

  // Chooses option `item % 4` in every item from `first` on.
  void answer_from(size_t first, const std::string& kind) {
    for (size_t item = first; item <= items().size(); ++item) mark(kind, item, item % 4);
  }

  // A pen stroke through places that are given in millimetres from `origin`.
  void stroke(Point origin, const std::vector<Point>& places, double breadth = 0.4) {
    std::vector<cv::Point> line;
    line.reserve(places.size());
    for (const Point p : places)
      line.push_back(cv::Point2d(origin.x + p.x, origin.y + p.y) * paper.px_per_mm());
    cv::polylines(paper.image, line, false, 30, std::max(1, cvRound(breadth * paper.px_per_mm())));
  }

  const OptionPlace& option(size_t item, size_t index) const {
    return items().at(item - 1).options.at(index);
  }

  void damage(const std::string& kind, size_t item, size_t option) {
    specimen::damage(paper, kind, items().at(item - 1).options.at(option).at, random);
  }

  // Each item as its value, "blank", or its flag's kind with any suggestion after a colon.
  std::map<std::string, std::string> read(const specimen::Scanner& scanner = {.skew = 1.5, .noise = 2}) {
    const Fit fit = fit_sheet(Sheet(specimen::scan(paper, scanner, random)), blank.reference).value();
    const PageMarks marks =
        measure_marks(fit, blank.reference, added_ink(fit, blank.reference), blank.printing.layout, 0);
    const PageMarks stored = marks_from_json(marks_to_json(marks));
    std::map<std::string, std::string> words;
    for (const auto& [id, answer] : decide_marks({&stored})) {
      words[id] = !answer.flags.empty()   ? answer.flags[0].kind
                  : answer.values.empty() ? "blank"
                                          : answer.values[0];
      if (!answer.suggestion.empty()) words[id] += ":" + answer.suggestion[0];
    }
    return words;
  }

  const BlankPage& blank;
  specimen::Paper paper;
  specimen::Random random;
  specimen::Hand hand;
};

}  // namespace formtally
