#include "reconcile/decide.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace formtally {
namespace {

Mark ring_on(int option) {
  return {.shape = MarkShape::ring,
          .value = std::to_string(option),
          .extent = {20, 5.0 * option, 5, 4.5},
          .length = 15,
          .density = 1,
          .weight = 6,
          .darkness = 200};
}

Mark blot_on(int option) {
  Mark mark = ring_on(option);
  mark.shape = MarkShape::blot;
  mark.fill = 1;
  mark.weight = 14;
  return mark;
}

// The answer to `item`, from someone who made the `usual` mark on six other items.
Answer judged(ItemMarks item, const Mark& usual = ring_on(0)) {
  PageMarks page;
  for (int other = 0; other < 6; ++other)
    page.items.push_back({.id = std::to_string(other), .marks = {usual}});
  item.id = "x";
  page.items.push_back(std::move(item));
  return decide_marks({&page}).at("x");
}

TEST(Decide, ABlotIsAnAnswerOnlyFromSomeoneWhoShades) {
  EXPECT_EQ(judged({.marks = {blot_on(2)}}).flags.at(0).kind, "cancelled");
  EXPECT_EQ(judged({.marks = {blot_on(2)}}, blot_on(0)).values, std::vector<std::string>{"2"});
}

TEST(Decide, ALoneBlotOnAnEmptyFormIsNoHabit) {
  const PageMarks page{{{.id = "1", .marks = {blot_on(1)}}, {.id = "2"}}};
  const Answers answers = decide_marks({&page});
  EXPECT_EQ(answers.at("1").state, ItemState::flagged);
  EXPECT_EQ(answers.at("2").state, ItemState::blank);
}

TEST(Decide, WeakSignsTogetherAreFlaggedThoughEachAloneIsRead) {
  Mark slight = ring_on(1);
  slight.weight = 2;
  Mark leaning = ring_on(1);
  leaning.lean = 0.6;
  EXPECT_EQ(judged({.marks = {slight}}).state, ItemState::read);
  EXPECT_EQ(judged({.marks = {leaning}}).state, ItemState::read);
  slight.lean = leaning.lean;
  leaning.shape = MarkShape::other;
  EXPECT_EQ(judged({.marks = {slight}}).flags.at(0).kind, "faint");
  EXPECT_EQ(judged({.marks = {leaning}}).flags.at(0).kind, "between_options");
}

TEST(Decide, WhatIsLeftOfAStreakIsNoAnswer) {
  Mark remnant = ring_on(1);
  remnant.shape = MarkShape::tick;
  remnant.extent = {20, 5, 1, 6};
  EXPECT_EQ(judged({.marks = {remnant}}).flags.at(0).kind, "faint");
}

TEST(Decide, ASmudgeAroundAClearMarkDoesNotHideIt) {
  Mark smudge = ring_on(1);
  smudge.length = smudge.weight = 40;
  smudge.darkness = 30;
  EXPECT_EQ(judged({.marks = {ring_on(0), ring_on(1), smudge}}).flags.at(0).kind, "several_marks");
}

TEST(Decide, TwoSpecksJoinedThroughPrintAreNoAnswerOnAnEmptyForm) {
  const Mark specks{.shape = MarkShape::slash,
                    .value = "1",
                    .extent = {20, 5, 2, 2.2},
                    .length = 2.6,
                    .weight = 0.7,
                    .darkness = 210};
  const PageMarks page{{{.id = "1", .marks = {specks}}}};
  EXPECT_EQ(decide_marks({&page}).at("1").flags.at(0).kind, "faint");
}

TEST(Decide, ATickWithTheInkAndHeightOfTwoIsSeveralMarks) {
  const Mark usual{.shape = MarkShape::tick,
                   .value = "0",
                   .extent = {20, 5, 4, 8},
                   .length = 11,
                   .density = 0.65,
                   .weight = 4.7,
                   .darkness = 200};
  Mark tall = usual;
  tall.extent.height = 12;
  tall.length = 15;
  EXPECT_EQ(judged({.marks = {tall}}, usual).state, ItemState::read);
  tall.length = 21;
  tall.weight = 10;
  EXPECT_EQ(judged({.marks = {tall}}, usual).flags.at(0).kind, "several_marks");
}

TEST(Decide, AnOddShapeIsReadOnlyWhereTheHabitWouldPutItToo) {
  Mark tick = ring_on(1);
  tick.shape = MarkShape::tick;
  tick.middle_elsewhere = true;
  Mark ring = ring_on(1);
  ring.foot_elsewhere = true;
  EXPECT_EQ(judged({.marks = {tick}}, tick).state, ItemState::read);
  EXPECT_EQ(judged({.marks = {ring}}, ring).state, ItemState::read);
  EXPECT_EQ(judged({.marks = {tick}}, ring).flags.at(0).kind, "between_options");
  EXPECT_EQ(judged({.marks = {ring}}, tick).flags.at(0).kind, "between_options");
  EXPECT_EQ(judged({.marks = {ring_on(1)}}, tick).state, ItemState::read);
}

TEST(Decide, ATallHeavyTickWithInkInItsMiddleIsTwo) {
  const Mark usual{.shape = MarkShape::tick,
                   .value = "0",
                   .extent = {20, 0, 4.5, 7},
                   .length = 11,
                   .density = 0.7,
                   .fill = 0.2,
                   .weight = 5,
                   .darkness = 200};
  Mark tall = usual;
  tall.extent.height = 11;
  tall.length = 15.5;
  tall.weight = 8;
  EXPECT_EQ(judged({.marks = {tall}}, usual).state, ItemState::read);
  tall.fill = 0.5;
  EXPECT_EQ(judged({.marks = {tall}}, usual).flags.at(0).kind, "several_marks");
}

TEST(Decide, AStrokeBesideItsDigitThatStandsOnAnotherMayBeTheTailOfATick) {
  Mark slash = ring_on(0);
  slash.shape = MarkShape::slash;
  slash.foot_elsewhere = true;
  EXPECT_EQ(judged({.marks = {slash}}, slash).state, ItemState::read);
  slash.stray = 0.3;
  EXPECT_EQ(judged({.marks = {slash}}, slash).flags.at(0).kind, "between_options");
}

TEST(Decide, ARingAroundASentenceWithAZigzagThroughItIsCancelled) {
  Mark usual = ring_on(0);
  usual.extent.width = 50;
  Mark scribbled = usual;
  scribbled.density = 1.6;
  EXPECT_EQ(judged({.marks = {scribbled}}, usual).state, ItemState::read);
  scribbled.fill = 0.1;
  EXPECT_EQ(judged({.marks = {scribbled}}, usual).flags.at(0).kind, "cancelled");
}

TEST(Decide, TheRestOfABrokenUnderlineIsNoObjection) {
  const Mark line{.shape = MarkShape::underline,
                  .value = "1",
                  .extent = {30, 10, 40, 1},
                  .length = 40,
                  .weight = 16,
                  .darkness = 200};
  Mark rest = line;
  rest.place = MarkPlace::sentence;
  rest.extent.x = 75;
  EXPECT_EQ(judged({.marks = {line, rest}}, line).values, std::vector<std::string>{"1"});
  rest.extent = {35, 8, 30, 1};
  EXPECT_EQ(judged({.marks = {line, rest}}, line).flags.at(0).kind, "unclear");
}

TEST(Decide, MultipleChoiceTakesEveryMark) {
  EXPECT_EQ(judged({.multiple = true, .marks = {ring_on(3), ring_on(1)}}).values,
            (std::vector<std::string>{"1", "3"}));
}

TEST(Decide, ALayoutsDoubtFlagsAClearMarkAndSuggestsIt) {
  const Answer answer = judged({.doubt = "Why.", .marks = {ring_on(1)}});
  EXPECT_EQ(answer.flags.at(0), (Flag{"layout_doubt", "Why."}));
  EXPECT_EQ(answer.suggestion, std::vector<std::string>{"1"});
}

TEST(Decide, AnItemOverTwoPagesIsJudgedAsOne) {
  const PageMarks first{{{.id = "1", .marks = {ring_on(0)}}}};
  const PageMarks second{{{.id = "1", .marks = {ring_on(3)}}}};
  EXPECT_EQ(decide_marks({&first, &second}).at("1").flags.at(0).kind, "several_marks");
}

TEST(Decide, NeverReadsAgainstAClearMarkNorWithAFlag) {
  EXPECT_TRUE(rc::check([] {
    const auto between = [](int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high)); };
    const int clear = between(0, 4);
    ItemMarks item{.marks = {ring_on(clear)}};
    for (int more = between(0, 4); more > 0; --more) {
      Mark mark = ring_on(between(0, 4));
      mark.shape = static_cast<MarkShape>(between(0, static_cast<int>(MarkShape::other) + 1));
      mark.place = static_cast<MarkPlace>(between(0, 3));
      mark.extent = mark.extent.grown(between(-2, 8));
      mark.lean = between(0, 11) / 10.0;
      mark.length = between(1, 80);
      mark.weight = between(1, 60);
      mark.darkness = between(30, 256);
      item.marks.insert(item.marks.begin() + between(0, 2), mark);
    }
    const Answer answer = judged(item);
    RC_ASSERT(answer.state != ItemState::blank);
    RC_ASSERT(answer.flags.empty() == (answer.state == ItemState::read));
    RC_ASSERT(answer.values ==
              (answer.flags.empty() ? std::vector{std::to_string(clear)} : std::vector<std::string>{}));
  }));
}

}  // namespace
}  // namespace formtally
