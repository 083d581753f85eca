// The pen taken out of a blank that was computed from few filled pages.

#include <gmock/gmock.h>

#include "learn/filled_copies.h"

namespace formtally {
namespace {

using testing::HasSubstr;

void draw_line(specimen::Paper& paper, cv::Point2d from, cv::Point2d to) {
  cv::line(paper.image, from * paper.px_per_mm(), to * paper.px_per_mm(), 0, 4);
}

TEST(Retouch, KeepsALineThroughTheDigitsOrBoxesWhole) {
  for (const char* variant : {"qids-sr16-plain", "qids-sr16-epi0905"}) {
    FilledCopies copies(variant);
    specimen::Paper paper = copies.filled("circle", true);
    const Box first = copies.page().items[0].options[0].at;
    const cv::Rect line = paper.pixels({first.x + 0.7 * first.width, first.y, 0.25, 60});
    paper.image(line) = 0;
    EXPECT_EQ(cv::countNonZero(copies.retouched(paper.image, 1).pictures[0](line)), 0) << variant;
  }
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

TEST(Retouch, DoubtsAnItemWhoseDigitIsHiddenOnTheOnlyCopy) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle", true);
  paper.image(paper.pixels(copies.page().items[1].options[3].at.grown(1))) = 255;
  const std::vector<ItemPlace> items = copies.retouched(paper.image, 1).layout.pages[0].items;
  EXPECT_EQ(items[0].doubt, "");
  EXPECT_NE(items[1].doubt.find("option 3"), std::string::npos);
}

TEST(Retouch, DoubtsAPrintedUnderlineOnOneCopyAndKeepsItOnMany) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle", true);
  const OptionPlace& option = copies.page().items[1].options[3];
  const cv::Rect line = paper.pixels({option.sentence.x + 3, option.at.bottom() + 0.4, 14, 0.2});
  paper.image(line) = 0;
  EXPECT_NE(copies.retouched(paper.image, 1).layout.pages[0].items[1].doubt.find("print or pen"),
            std::string::npos);
  EXPECT_EQ(cv::countNonZero(copies.retouched(paper.image, 12).pictures[0](line)), 0);
}

TEST(Retouch, RestoresADigitThatIsShadedOrHasASmallTickFromItsTwin) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  const cv::Mat clean = paper.image.clone();
  const Box shaded = copies.page().items[1].options[2].at;
  const Box ticked = copies.page().items[2].options[3].at;
  paper.image(paper.pixels(shaded.grown(0.5))) = 0;
  draw_line(paper, {ticked.x - 0.4, ticked.bottom()}, {ticked.right() + 1.8, ticked.y - 1});
  const Printing printing = copies.retouched(paper.image, 1);
  for (const Box& digit : {shaded, ticked}) {
    const cv::Rect near = paper.pixels(digit.grown(1));
    EXPECT_LT(cv::countNonZero(printing.pictures[0](near) < 128), 1.1 * cv::countNonZero(clean(near) < 128));
  }
  EXPECT_EQ(printing.layout.pages[0].items[1].doubt, "");
}

TEST(Retouch, DoubtsADigitThatIsFilledInOnEveryItem) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  for (const ItemPlace& item : copies.page().items) paper.image(paper.pixels(item.options[2].at)) = 0;
  EXPECT_THAT(copies.retouched(paper.image, 1).layout.pages[0].items[1].doubt, HasSubstr("option 2"));
}

TEST(Retouch, DoubtsAMarkThatWouldNotShowBesideTheDigit) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  const cv::Mat digit = paper.image(paper.pixels(copies.page().items[1].options[2].at.grown(1)));
  cv::erode(digit, digit, cv::Mat::ones(7, 7, CV_8U));
  const std::vector<ItemPlace> items = copies.retouched(paper.image, 1).layout.pages[0].items;
  EXPECT_EQ(items[0].doubt, "");
  EXPECT_THAT(items[1].doubt, HasSubstr("option 2 has pen ink too close"));
}

TEST(Retouch, TakesOutAShortBroadUnderline) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  const OptionPlace& option = copies.page().items[1].options[2];
  const Box line{option.sentence.x, option.at.bottom() + 0.25, 5.5, 0.8};
  paper.image(paper.pixels(line)) = 0;
  const cv::Mat left = copies.retouched(paper.image, 1).pictures[0](paper.pixels(line));
  EXPECT_LT(cv::countNonZero(left < 128), 0.3 * static_cast<double>(left.total()));
}

TEST(Retouch, DoubtsWordsUnderAScribble) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  const Box words = copies.page().items[1].options[2].sentence;
  paper.image(paper.pixels({words.x + 8, words.y - 0.8, 7, 4.2})) = 0;
  EXPECT_THAT(copies.retouched(paper.image, 1).layout.pages[0].items[1].doubt, HasSubstr("option 2"));
}

TEST(Retouch, KeepsALightFoldAndStreakWholeAndDoubtsNothing) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  const Box digit = copies.page().items[1].options[2].at;
  const std::array lines{paper.pixels({0, digit.bottom() + 0.3, copies.page().width, 0.25}),
                         paper.pixels({digit.x - 1, 0, 0.25, copies.page().height})};
  for (const cv::Rect& line : lines) paper.image(line) *= 0.7;
  const Printing printing = copies.retouched(paper.image, 1);
  for (const cv::Rect& line : lines)
    EXPECT_LT(cv::countNonZero(printing.pictures[0](line) > 220), 0.05 * line.area());
  EXPECT_EQ(printing.layout.pages[0].items[1].doubt, "");
}

TEST(Retouch, KeepsTheFirstLetterOfASentenceThatAStrokeTookAway) {
  FilledCopies copies("qids-sr16-plain");
  specimen::Paper paper = copies.filled("circle");
  const Box words = copies.page().items[1].options[2].sentence;
  const cv::Rect first = paper.pixels({words.x, words.y, 1.5, 2.5});
  const int letter = cv::countNonZero(paper.image(first) < 128);
  draw_line(paper, {words.x - 4, words.y + 4}, {words.x + 0.4, words.y - 0.2});
  Printing printing{.layout = {.pages = {copies.page()}}, .pictures = {paper.image}};
  printing.layout.pages[0].items[1].options[2].sentence = {words.x + 2, words.y, words.width - 2,
                                                           words.height};
  retouch(printing, {1});
  EXPECT_GE(cv::countNonZero(printing.pictures[0](first) < 128), letter);
}

}  // namespace
}  // namespace formtally
