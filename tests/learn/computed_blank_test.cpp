// Blanks computed from filled pages, checked against the simulator's true blank and layout.

#include <gtest/gtest.h>

#include <opencv2/imgproc.hpp>

#include "learn/gather.h"
#include "learn/page_units.h"
#include "learn/retouch.h"
#include "specimen/damage.h"
#include "specimen/marks.h"
#include "specimen/printing.h"
#include "specimen/scanner.h"

namespace formtally {
namespace {

// Half a sheet, for speed.
const specimen::Style kShortSheet{.page_height = 200, .usual_breaks = false};

// The first page of a printing, filled in and scanned again and again.
class FilledCopies {
 public:
  explicit FilledCopies(const std::string& variant, const specimen::Style& style = kShortSheet)
      : printing_(specimen::typeset(variant, style)),
        blank_(specimen::print_page(printing_, 0, kLayoutDpi)) {}

  const LayoutPage& page() const { return printing_.layout.pages[0]; }
  specimen::Random& random() { return random_; }

  // Everyone chooses the first option of every item, unless `varied`.
  specimen::Paper filled(const std::string& kind, bool varied = false) {
    specimen::Paper paper = blank_.copy();
    specimen::Hand hand = specimen::random_hand(random_);
    hand.pen = {};
    size_t option = 0;
    for (const ItemPlace& item : page().items)
      specimen::draw_mark(paper, kind, item, varied ? option++ % 4 : 0, hand, random_);
    return paper;
  }

  ScannedPage scanned(const specimen::Paper& paper) {
    const specimen::Scanner scanner{
        .tones = specimen::Tones::bilevel, .skew = random_.within(3), .slip = 0.4};
    return {specimen::scan(paper, scanner, random_), scanner.dpi};
  }

  Composite composite() const { return Composite(Reference(blank_.image, page().width)); }

  Printing retouched(const cv::Mat& picture, int copies) const {
    Printing printing{.layout = printing_.layout, .pictures = {picture}};
    printing.layout.pages.resize(1);
    retouch(printing, {copies});
    return printing;
  }

  // In square millimetres.
  double ink_added(const cv::Mat& picture) const { return ink_beyond(picture, blank_.image); }
  double print_lost(const cv::Mat& picture) const { return ink_beyond(blank_.image, picture); }

 private:
  static double ink_beyond(const cv::Mat& picture, const cv::Mat& other) {
    const cv::Rect both = cv::Rect({}, picture.size()) & cv::Rect({}, other.size());
    cv::Mat near;
    cv::dilate(other(both) < 190, near, cv::Mat::ones(7, 7, CV_8U));
    return cv::countNonZero((picture(both) < 128) & ~near) / (kLayoutPxPerMm * kLayoutPxPerMm);
  }

  specimen::Printing printing_;
  specimen::Paper blank_;
  specimen::Random random_{1};
};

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

TEST(ComputedBlank, LosesTheStubOfAStreakInItsMargin) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  const cv::Rect stub = paper.pixels({12, 0, 0.3, 25});
  paper.image(stub) = 0;
  Composite composite = copies.composite();
  composite.add(paper.image);
  EXPECT_EQ(cv::countNonZero(composite.picture()(stub) < 128), 0);
}

TEST(ComputedBlank, KeepsALineThroughTheDigitsOrBoxesWhole) {
  for (const char* variant : {"qids-sr16-plain", "qids-sr16-epi0905"}) {
    FilledCopies copies(variant);
    specimen::Paper paper = copies.filled("circle", true);
    const Box first = copies.page().items[0].options[0].at;
    const cv::Rect line = paper.pixels({first.x + 0.7 * first.width, first.y, 0.25, 60});
    paper.image(line) = 0;
    EXPECT_EQ(cv::countNonZero(copies.retouched(paper.image, 1).pictures[0](line)), 0) << variant;
  }
}

TEST(ComputedBlank, DoubtsAnItemWhoseDigitIsFilledInOnTheOnlyCopy) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  paper.image(paper.pixels(copies.page().items[1].options[2].at.grown(0.2))) = 0;
  const std::vector<ItemPlace> items = copies.retouched(paper.image, 1).layout.pages[0].items;
  EXPECT_EQ(items[0].doubt, "");
  EXPECT_NE(items[1].doubt.find("option 2 is filled in"), std::string::npos);
}

TEST(ComputedBlank, LeavesOutAnotherPage) {
  Composite composite = FilledCopies("qids-sr16-plain").composite();
  composite.add(specimen::print_page(specimen::typeset("letter"), 0, 150).image);
  EXPECT_EQ(composite.copies(), 0);
}

class OneCopy : public testing::TestWithParam<std::pair<const char*, const char*>> {};

TEST_P(OneCopy, LosesItsPenInkAndKeepsItsPrint) {
  FilledCopies copies(GetParam().first);
  const cv::Mat filled = copies.filled(GetParam().second, true).image;
  const Printing printing = copies.retouched(filled, 1);
  EXPECT_LT(copies.ink_added(printing.pictures[0]), 0.2 * copies.ink_added(filled));
  EXPECT_LT(copies.print_lost(printing.pictures[0]), 2);
  for (const ItemPlace& item : printing.layout.pages[0].items) EXPECT_EQ(item.doubt, "") << item.id;
}

INSTANTIATE_TEST_SUITE_P(Marks, OneCopy,
                         testing::Values(std::pair("qids-sr16-plain", "big-circle"),
                                         std::pair("qids-sr16-plain", "circled-sentence"),
                                         std::pair("qids-sr16-plain", "underline"),
                                         std::pair("qids-sr16-clinic", "tick-beside"),
                                         std::pair("qids-sr16-epi0905", "cross"),
                                         std::pair("qids-sr16-epi0905", "shaded")));

TEST(ComputedBlank, DoubtsAnItemWhoseDigitIsHiddenOnTheOnlyCopy) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle", true);
  paper.image(paper.pixels(copies.page().items[1].options[3].at.grown(1))) = 255;
  const std::vector<ItemPlace> items = copies.retouched(paper.image, 1).layout.pages[0].items;
  EXPECT_EQ(items[0].doubt, "");
  EXPECT_NE(items[1].doubt.find("option 3"), std::string::npos);
}

TEST(ComputedBlank, DoubtsAPrintedUnderlineOnOneCopyAndKeepsItOnMany) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle", true);
  const OptionPlace& option = copies.page().items[1].options[3];
  const cv::Rect line = paper.pixels({option.sentence.x + 3, option.at.bottom() + 0.4, 14, 0.2});
  paper.image(line) = 0;
  EXPECT_NE(copies.retouched(paper.image, 1).layout.pages[0].items[1].doubt.find("print or pen"),
            std::string::npos);
  EXPECT_EQ(cv::countNonZero(copies.retouched(paper.image, 12).pictures[0](line)), 0);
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
