// Blanks computed from filled pages, checked against the simulator's true blank and layout.

#include <gtest/gtest.h>

#include "learn/filled_copies.h"
#include "learn/paper_corners.h"

namespace formtally {
namespace {

TEST(ComputedBlank, KeepsNeitherAnAnswerThatEveryoneGaveNorAStreakNorASticker) {
  FilledCopies copies("qids-sr16-plain");
  Composite composite = copies.composite();
  for (int i = 0; i < 6; ++i) {
    specimen::Paper paper = copies.filled("circle");
    specimen::damage(paper, "streak", copies.page().items[0].options[0].at.grown(i), copies.random());
    if (i == 2) specimen::damage(paper, "sticker", copies.page().items[2].options[1].at, copies.random());
    composite.add(copies.scanned(paper).grey);
  }
  ASSERT_EQ(composite.copies(), 6);
  const cv::Mat picture = copies.retouched(composite.picture(), 6).pictures[0];
  EXPECT_LT(copies.ink_added(picture), 3);
  EXPECT_LT(copies.print_lost(picture), 1);
}

TEST(ComputedBlank, KeepsShadedPrintInsideADeskThatRunsAllAround) {
  FilledCopies copies("qids-sr16-plain",
                      {.page_height = 200, .shaded_headings = true, .usual_breaks = false});
  specimen::Paper paper = copies.filled("circle");
  cv::rectangle(paper.image, cv::Rect({}, paper.image.size()), 70, cvRound(14 * paper.px_per_mm()));
  Composite composite = copies.composite();
  composite.add(paper.image);
  EXPECT_LT(copies.print_lost(composite.picture()), 1);
}

TEST(ComputedBlank, LosesFromItsMarginsAStreakThatTheCopiesShare) {
  FilledCopies copies("qids-sr16-plain");
  Composite composite = copies.composite();
  specimen::Paper paper = copies.filled("circle");
  const Box streak{copies.page().items[0].options[0].at.x, 3, 0.3, 120};
  paper.image(paper.pixels(streak)) = 0;
  composite.add(paper.image);
  composite.add(paper.image);
  const cv::Mat picture = composite.picture();
  EXPECT_EQ(cv::countNonZero(picture(paper.pixels({streak.x, 3, 0.3, 12})) < 128), 0);
  EXPECT_LT(copies.print_lost(picture), 1);
}

TEST(ComputedBlank, KeepsThePrintThatAStickerHidesOnOneOfThreeCopies) {
  FilledCopies copies("qids-sr16-epi0905");
  Composite composite = copies.composite();
  for (int i = 0; i < 3; ++i) {
    specimen::Paper paper = copies.filled("cross");
    if (i == 1) specimen::damage(paper, "sticker", copies.page().items[1].options[1].at, copies.random());
    composite.add(copies.scanned(paper).grey);
  }
  const Printing printing = copies.retouched(composite.picture(), 3);
  EXPECT_LT(copies.print_lost(printing.pictures[0]), 2);
  EXPECT_EQ(printing.layout.pages[0].items[1].doubt, "");
}

TEST(PaperCorners, AreFoundOnADeskOrALightLidAndThroughAShadow) {
  FilledCopies copies("qids-sr16-plain", {});
  const specimen::Paper paper = copies.filled("circle");
  const Box sheet = paper.extent();
  for (const specimen::Scanner& scanner :
       {specimen::Scanner{.dpi = 100, .skew = 4, .scale = 0.8, .keystone = 0.1, .shadow = 0.5, .lid = 60},
        specimen::Scanner{.dpi = 100, .skew = 9, .scale = 0.85, .noise = 3, .lid = 205}}) {
    const cv::Mat grey = specimen::scan(paper, scanner, copies.random());
    const Corners corners = paper_corners(grey).value_or(Corners{});
    for (const Point corner :
         {Point{0, 0}, {sheet.width, 0}, {0, sheet.height}, {sheet.width, sheet.height}}) {
      const Point at = specimen::place_on_scan(paper, scanner, corner);
      const auto is_it = [&](cv::Point2f p) {
        return std::hypot(p.x - at.x * grey.cols, p.y - at.y * grey.rows) < 10;
      };
      EXPECT_TRUE(std::ranges::any_of(corners, is_it)) << scanner.lid;
    }
  }
}

TEST(PaperCorners, AreNotThoseOfAPrintedFrame) {
  FilledCopies copies("qids-sr16-plain", {.shaded_headings = true, .framed = true});
  EXPECT_FALSE(paper_corners(copies.filled("circle").image));
}

TEST(ComputedBlank, LeavesOutAnotherPage) {
  Composite composite = FilledCopies("qids-sr16-plain").composite();
  composite.add(specimen::print_page(specimen::typeset("letter"), 0, 150).image);
  EXPECT_EQ(composite.copies(), 0);
}

TEST(Gathering, PartsTwoPrintingsAndDropsATornCopy) {
  FilledCopies one("qids-sr16-plain");
  FilledCopies other("qids-sr16-plain", {.font = "Liberation Serif", .points = 11, .page_height = 200});
  specimen::Paper torn = one.filled("circle");
  specimen::damage(torn, "cut-off", one.page().items.back().heading, one.random());
  const std::map<std::string, ScannedPage> pages = {{"a", one.scanned(torn)},
                                                    {"b", one.scanned(one.filled("cross"))},
                                                    {"c", one.scanned(one.filled("circled-sentence"))},
                                                    {"d", other.scanned(other.filled("circle"))},
                                                    {"e", other.scanned(other.filled("circle"))}};
  Gathering gathering({}, [&](const std::string& id) { return pages.at(id); });
  for (const auto& page : pages) gathering.add(page.first);
  const std::vector<PageGroup> groups = gathering.finish();
  ASSERT_EQ(groups.size(), 2U);
  EXPECT_EQ(groups[0].sample, (std::vector<std::string>{"b", "c"}));
  EXPECT_EQ(groups[1].sample, (std::vector<std::string>{"d", "e"}));
}

}  // namespace
}  // namespace formtally
