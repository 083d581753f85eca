#include <gmock/gmock.h>

#include <opencv2/imgproc.hpp>

#include "marks/marked_page.h"

namespace formtally {
namespace {

using testing::Each;
using testing::Pair;
using testing::StartsWith;

void expect_answers_from(size_t first, const std::map<std::string, std::string>& read) {
  for (size_t item = first; item <= read.size(); ++item) {
    EXPECT_EQ(read.at(std::to_string(item)), std::to_string(item % 4)) << "item " << item;
  }
}

TEST(Marks, EveryWayOfAnsweringIsReadOnBothKindsOfForm) {
  for (const std::string& kind : specimen::answer_kinds()) {
    for (const BlankPage* blank : {&circle_page(), &checkbox_page()}) {
      SCOPED_TRACE(kind + " on " + blank->printing.name);
      MarkedPage page(*blank);
      page.answer_from(1, kind);
      expect_answers_from(1, page.read());
    }
  }
}

TEST(Marks, EveryPenIsRead) {
  for (const char* pen : {"pencil", "felt", "blue", "red"}) {
    SCOPED_TRACE(pen);
    MarkedPage page(circle_page());
    page.hand.pen = specimen::pen_named(pen);
    page.answer_from(1, "circle");
    expect_answers_from(1, page.read());
  }
}

TEST(Marks, ABroadLongTickNeverReadsAsTheBoxThatItsTailCrosses) {
  for (uint64_t seed = 1; seed <= 4; ++seed) {
    MarkedPage page(checkbox_page(), seed);
    page.hand.pen = specimen::pen_named("felt");
    for (size_t item = 1; item <= page.items().size(); ++item) page.mark("long-tick", item, 2);
    EXPECT_THAT(page.read({.dpi = 300, .tones = specimen::Tones::bilevel}),
                Each(Pair(testing::_, testing::AnyOf("2", "between_options"))));
  }
}

TEST(Marks, AnOvalAsWideAsAWordStillBelongsToItsDigit) {
  MarkedPage page(circle_page());
  for (size_t item = 1; item <= page.items().size(); ++item) {
    const Point at = page.items()[item - 1].options[item % 4].at.centre();
    const double px_per_mm = page.paper.px_per_mm();
    cv::ellipse(page.paper.image, cv::Point2d(at.x - 0.3, at.y) * px_per_mm,
                cv::Size2d(6.4 + 0.2 * item, 3.2) * px_per_mm, 0, 0, 360, 30, 3);
  }
  expect_answers_from(1, page.read());
}

TEST(Marks, ALongTickWithABluntPointIsNoRingAroundTheDigitAbove) {
  MarkedPage page(circle_page());
  page.answer_from(2, "long-tick");
  page.stroke(page.option(1, 2).at.centre(), {{-1.8, -3.6}, {-1, -0.9}, {0.3, -0.7}, {2.8, -4.6}, {4.2, -9}});
  EXPECT_EQ(page.read().at("1"), "2");
}

TEST(Marks, ACrossBetweenBoxesThatLosesItsTopToPrintIsNoTick) {
  MarkedPage page(checkbox_page());
  page.answer_from(2, "cross");
  const Box box = page.option(1, 1).at;
  page.stroke({box.centre().x, box.y}, {{-2.4, 1.2}, {0, -2.4}, {2.2, 0.6}});
  EXPECT_EQ(page.read().at("1"), "between_options");
}

TEST(Marks, AnUnderlineThatRunsIntoItsLettersIsStillAMark) {
  MarkedPage page(circle_page());
  page.answer_from(1, "underline");
  const OptionPlace& second = page.option(1, 2);
  // Bold print along the line, as a photocopier leaves it.
  cv::Mat words = page.paper.image(page.paper.pixels(second.sentence.grown(0.3)));
  cv::erode(words, words, cv::Mat::ones(3, 3, CV_8U));
  page.stroke({second.sentence.x, second.at.bottom()}, {{0, 0.3}, {second.sentence.width, 0.4}}, 0.5);
  EXPECT_EQ(page.read().at("1"), "several_marks");
}

TEST(Marks, AnUnderlineInLineWithOtherInkIsNoCrease) {
  MarkedPage page(circle_page());
  page.answer_from(2, "underline");
  const OptionPlace& first = page.option(1, 0);
  const Point level{0, first.at.bottom() + 1};
  const double width = circle_page().printing.layout.pages[0].width;
  page.stroke(level, {{first.sentence.x, 0}, {first.sentence.right(), 0}});
  page.stroke(level, {{width - 45, 0}, {width - 3, 0}});
  EXPECT_EQ(page.read().at("1"), "0");
}

TEST(Marks, AnUnderlineIsNoCreaseWithLinesAtOtherHeightsBesideIt) {
  MarkedPage page(circle_page());
  page.answer_from(2, "underline");
  const OptionPlace& first = page.option(1, 0);
  const Point level{0, first.at.bottom() + 1};
  const double end = first.sentence.right();
  const double width = circle_page().printing.layout.pages[0].width;
  page.stroke(level, {{first.sentence.x, 0}, {end, 0}});
  page.stroke(level, {{end + 22, -5}, {width - 40, -5}});
  page.stroke(level, {{width - 20, 0}, {width - 3, 0}});
  EXPECT_EQ(page.read().at("1"), "0");
}

TEST(Marks, AnUnderlineOnAThinnerFoldIsNotLost) {
  MarkedPage page(circle_page());
  page.answer_from(2, "underline");
  const Point level{0, page.option(1, 3).sentence.bottom() + 0.8};
  const double width = circle_page().printing.layout.pages[0].width;
  page.stroke(level, {{0, 0}, {width, 0}}, 0.12);
  page.stroke(level, {{page.option(1, 3).at.x, 0}, {width - 18, 0}}, 0.7);
  EXPECT_NE(page.read().at("1"), "blank");
}

TEST(Marks, ACrossThatTouchesAPieceOfAFoldIsNotLost) {
  MarkedPage page(checkbox_page());
  page.answer_from(2, "cross");
  const Point at = page.option(1, 2).at.centre();
  page.stroke(at, {{-2.6, -2.6}, {2.6, 2.6}});
  page.stroke(at, {{2.6, -2.6}, {-2.6, 2.6}});
  page.stroke(at, {{-10, -2.6}, {150, -2.6}}, 0.12);
  EXPECT_NE(page.read().at("1"), "blank");
}

TEST(Marks, APunchHoleCloseToTheDigitsIsNoCorrection) {
  BlankPage blank("qids-sr16-plain", {.margin = 12, .indent = 5});
  MarkedPage page(blank);
  page.answer_from(1, "circle");
  const Point digit = page.option(1, 3).at.centre();
  cv::circle(page.paper.image, cv::Point2d(digit.x - 8, digit.y) * page.paper.px_per_mm(),
             cvRound(3 * page.paper.px_per_mm()), 20, cv::FILLED);
  EXPECT_EQ(page.read().at("1"), "1");
}

TEST(Marks, LightPencilIsSeenThoughAGrainyLidSurroundsTheSheet) {
  BlankPage blank("qids-sr16-plain", {.margin = 38});
  MarkedPage page(blank);
  const Point at = page.option(1, 1).at.centre();
  cv::circle(page.paper.image, cv::Point2d(at.x, at.y) * page.paper.px_per_mm(),
             cvRound(2.6 * page.paper.px_per_mm()), 185, 3);
  cv::Mat lid(page.paper.image.size(), CV_8U);
  cv::RNG(1).fill(lid, cv::RNG::UNIFORM, 170, 256);
  const cv::Rect sheet = page.paper.pixels(page.paper.extent().grown(-26));
  page.paper.image(sheet).copyTo(lid(sheet));
  page.paper.image = lid;
  EXPECT_THAT(page.read().at("1"), testing::AnyOf("1", "faint:1"));
}

TEST(Marks, ALongTickWhoseTailMeetsAPieceOfAFoldIsNoCross) {
  MarkedPage page(circle_page());
  page.answer_from(2, "long-tick");
  const Point at = page.option(1, 1).at.centre();
  const double above = page.option(1, 0).at.centre().y - at.y;
  page.stroke(at, {{-2.6, -3}, {0, 0.6}, {1.6, above - 3.5}});
  page.stroke(at, {{-9, above - 0.4}, {4, above - 0.4}}, 0.25);
  EXPECT_THAT(page.read().at("1"), testing::AnyOf("1", "between_options", "several_marks"));
}

TEST(Marks, ARingWithALineHangingFromItIsNoTickFurtherDown) {
  MarkedPage page(circle_page());
  page.answer_from(2, "circle");
  const Point at = page.option(1, 0).at.centre();
  cv::circle(page.paper.image, cv::Point2d(at.x, at.y) * page.paper.px_per_mm(),
             cvRound(2.4 * page.paper.px_per_mm()), 30, 3);
  page.stroke(at, {{1.4, 2}, {1.4, page.option(1, 2).at.centre().y - at.y}});
  EXPECT_THAT(page.read().at("1"), testing::AnyOf("0", "between_options", "several_marks"));
}

TEST(Marks, AStreakThatDriftsOrTouchesDustNeverMovesAnAnswer) {
  for (const char* kind : {"shaded", "long-tick"}) {
    for (const double drift : {0.3, 0.6, 3.0}) {
      SCOPED_TRACE(kind + std::to_string(drift));
      MarkedPage page(circle_page());
      for (size_t item = 1; item <= page.items().size(); ++item) {
        page.mark(kind, item, 1);
        page.stroke(page.option(item, 2).at.centre(), {{1.5, -1.6}, {1.6, -1.6}});
      }
      page.stroke({page.option(1, 0).at.centre().x + 1.2, 0}, {{0, 0}, {drift, page.paper.extent().height}},
                  0.35);
      EXPECT_THAT(page.read({.dpi = 300, .tones = specimen::Tones::bilevel}),
                  Each(Pair(testing::_, testing::Not(testing::AnyOf("0", "2", "3", "blank")))));
    }
  }
}

TEST(Marks, TheTipOfAMarkIsFlaggedOnlyOnAComputedBlank) {
  BlankPage blank("qids-sr16-plain");
  MarkedPage page(blank);
  page.answer_from(2, "tick");
  const Box digit = page.option(1, 0).at;
  page.stroke({digit.right(), digit.y}, {{0.1, -0.1}, {0.7, -0.7}}, 0.3);
  EXPECT_EQ(page.read().at("1"), "blank");
  blank.printing.layout.learned_from = 3;
  EXPECT_EQ(page.read().at("1"), "faint");
}

TEST(Marks, ASolidDigitIsFlaggedThoughAComputedBlankHasItToo) {
  BlankPage blank("qids-sr16-plain");
  blank.printing.layout.learned_from = 12;
  blank.paper.image(blank.paper.pixels(blank.printing.layout.pages[0].items[0].options[0].at)) = 0;
  blank.reference = Reference(blank.paper.image, blank.printing.layout.pages[0].width);
  const auto read = MarkedPage(blank).read();
  EXPECT_EQ(read.at("1"), "faint");
  EXPECT_EQ(read.at("2"), "blank");
}

TEST(Marks, OnlyRingsAreReadAlongAStreakInABlankOfFewCopies) {
  BlankPage blank("qids-sr16-plain");
  const LayoutPage& layout = blank.printing.layout.pages[0];
  blank.paper.image(blank.paper.pixels({layout.items[0].options[0].at.x, 20, 0.3, 200})) = 40;
  blank.reference = Reference(blank.paper.image, layout.width);
  MarkedPage page(blank);
  page.mark("circle", 1, 1);
  page.stroke(page.option(2, 2).at.centre(), {{-2.5, -1}, {0, 1}, {3.5, -3}});
  blank.printing.layout.learned_from = 3;
  const auto read = page.read();
  EXPECT_EQ(read.at("1"), "1");
  EXPECT_EQ(read.at("2"), "layout_doubt:2");
  EXPECT_EQ(read.at("3"), "layout_doubt");
  blank.printing.layout.learned_from = 4;
  EXPECT_EQ(page.read().at("3"), "blank");
}

TEST(Marks, AnUnderlinersEmptyItemIsDoubtedWithABlankOfOneCopy) {
  for (const char* variant : {"qids-sr16-plain", "qids-sr16-epi0905"}) {
    BlankPage blank(variant);
    blank.printing.layout.learned_from = 1;
    for (const auto& [kind, expected] :
         {std::pair("underline", "layout_doubt"), std::pair("circle", "blank")}) {
      MarkedPage page(blank);
      page.answer_from(2, kind);
      EXPECT_EQ(page.read().at("1"), expected) << variant;
    }
  }
}

TEST(Marks, AShapelessMarkIsOnlySuggestedWithABlankOfOneCopy) {
  BlankPage blank("qids-sr16-plain");
  MarkedPage page(blank);
  page.stroke(page.option(1, 1).at.centre(), {{-3, -1.5}, {2.5, -1.5}, {-3, 1.5}, {2.5, 1.5}});
  blank.printing.layout.learned_from = 2;
  EXPECT_EQ(page.read().at("1"), "1");
  blank.printing.layout.learned_from = 1;
  EXPECT_EQ(page.read().at("1"), "layout_doubt:1");
}

TEST(Marks, ARingAroundASentenceOfOneWordChoosesIt) {
  BlankPage blank("qids-sr16-plain");
  Box& words = blank.printing.layout.pages[0].items[0].options[1].sentence;
  blank.paper.image(blank.paper.pixels({words.x + 6, words.y - 0.3, words.width, words.height + 0.6})) = 255;
  blank.reference = Reference(blank.paper.image, blank.printing.layout.pages[0].width);
  words.width = 6;
  MarkedPage page(blank);
  page.answer_from(2, "circled-sentence");
  page.stroke(words.centre(), {{-4, -2.2}, {4, -2.2}, {5.2, 0}, {4, 2.2}, {-4, 2.2}, {-5.2, 0}, {-4, -2.2}});
  EXPECT_EQ(page.read().at("1"), "1");
}

TEST(Marks, TwoRingsThatTouchAreSeveralMarks) {
  MarkedPage page(circle_page());
  page.hand.size = 1.3;
  page.answer_from(1, "circle");
  page.mark("circle", 1, 2);
  EXPECT_EQ(page.read().at("1"), "several_marks");
}

TEST(Marks, DoubtfulOnesAreFlaggedForWhatTheyAre) {
  MarkedPage page(circle_page());
  page.mark("circle", 1, 0);
  page.mark("circle", 1, 2);
  page.mark("between", 2, 1);
  for (const size_t item : {3, 4}) {
    page.mark("circle", item, 0);
    page.mark("scribble", item, 0);
  }
  page.mark("circle", 4, 2);
  page.answer_from(5, "circle");
  const auto read = page.read();
  EXPECT_EQ(read.at("1"), "several_marks");
  EXPECT_EQ(read.at("2"), "between_options");
  EXPECT_EQ(read.at("3"), "cancelled");
  EXPECT_EQ(read.at("4"), "correction:2");
  expect_answers_from(5, read);
}

TEST(Marks, ASmallTickBesideALargeCrossOutIsNotLost) {
  MarkedPage page(checkbox_page());
  page.answer_from(1, "tick");
  page.mark("tick", 1, 2);
  page.mark("cross-out", 1, 2);
  EXPECT_THAT(page.read().at("1"), testing::AnyOf("correction:1", "between_options"));
}

TEST(Marks, AnUnfilledPageGivesNoValueWhateverElseIsOnIt) {
  for (const BlankPage* blank : {&circle_page(), &checkbox_page()}) {
    MarkedPage page(*blank);
    page.mark("dot", 1, 1);

    page.damage("crease", 3, 1);
    for (const char* kind : {"streak", "holes", "dust"}) page.damage(kind, 1, 0);
    EXPECT_THAT(page.read(), Each(Pair(testing::_, "blank")));
    // Several specks at one box, or show-through along the crease, could be pencil and may be flagged.
    specimen::show_through(page.paper, circle_page().paper, 0.15);
    page.mark("specks", 2, 1);
    const auto no_value = Each(Pair(testing::_, testing::Not(testing::MatchesRegex("[0-3]"))));
    EXPECT_THAT(page.read(), no_value);
    EXPECT_THAT(page.read({.tones = specimen::Tones::bilevel, .skew = -2, .scale = 0.9, .toner = 0.6}),
                no_value);
  }
}

TEST(Marks, ShowThroughIsNotEvenFlagged) {
  MarkedPage page(checkbox_page());
  specimen::show_through(page.paper, circle_page().paper, 0.15);
  EXPECT_THAT(page.read(), Each(Pair(testing::_, "blank")));
}

TEST(Marks, StreaksCreasesAndNotesLeaveAnswersReadable) {
  MarkedPage page(circle_page());
  page.answer_from(1, "circle");
  page.damage("streak", 1, 0);
  page.damage("crease", 3, 3);
  page.mark("margin-note", 5, 2);
  expect_answers_from(1, page.read());
}

TEST(Marks, ACoveredOptionFlagsItsItemThoughAnotherIsMarked) {
  MarkedPage page(circle_page());
  page.answer_from(1, "circle");
  page.paper.image(page.paper.pixels(page.items()[0].options[3].at.grown(1.2))) = 255;
  const auto read = page.read();
  EXPECT_EQ(read.at("1"), "hidden");
  expect_answers_from(2, read);
}

TEST(Marks, ItemsThatAreCutOffOrFoldedOverAreFlagged) {
  for (const char* kind : {"cut-off", "folded-over", "sticker"}) {
    MarkedPage page(circle_page());
    page.answer_from(1, "circle");
    page.damage(kind, page.items().size(), 3);
    EXPECT_EQ(page.read().at(page.items().back().id), "hidden") << kind;
  }
}

TEST(Marks, AnItemWhoseLinesSitElsewhereIsNotReadThroughTheLayout) {
  MarkedPage page(circle_page());
  page.answer_from(1, "circle");
  // The first three options of item 5 each move down a line, and the last goes to the top.
  const auto& options = page.items()[4].options;
  const double pitch = options[1].at.y - options[0].at.y;
  cv::Mat block =
      page.paper.image(page.paper.pixels({10, options[0].at.centre().y - pitch / 2, 190, 4 * pitch}));
  cv::Mat moved;
  cv::vconcat(block.rowRange(block.rows * 3 / 4, block.rows), block.rowRange(0, block.rows * 3 / 4), moved);
  moved.copyTo(block);
  EXPECT_THAT(page.read().at("5"), testing::AnyOf("poor_fit", "hidden"));
}

TEST(Marks, AFaintMarkIsSuggestedButNotRead) {
  MarkedPage page(circle_page());
  page.answer_from(2, "circle");
  page.hand.pen.colour = {195, 195, 195};
  page.mark("circle", 1, 2);
  EXPECT_THAT(page.read().at("1"), StartsWith("faint:2"));
}

}  // namespace
}  // namespace formtally
