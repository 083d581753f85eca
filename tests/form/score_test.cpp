#include "form/score.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

namespace formtally {
namespace {

const Instrument& scored_qids() {
  static const Instrument qids =
      load_instrument(FORMTALLY_SOURCE_DIR "/templates/instruments/qids-sr16.json");
  return qids;
}

const Instrument& scored_ids() {
  static const Instrument ids = load_instrument(FORMTALLY_SOURCE_DIR "/templates/instruments/ids-sr30.json");
  return ids;
}

// A character an item, from item 1: a digit, _ blank, ? flagged, u confirmed unanswered, x cannot tell.
Answers answers_from(const std::string& marks) {
  Answers answers;
  for (size_t i = 0; i < marks.size(); ++i) {
    Answer& answer = answers[std::to_string(i + 1)];
    if (marks[i] == '?') answer = {.state = ItemState::flagged, .suggestion = {"1"}};
    if (marks[i] == 'u') answer = {.state = ItemState::reviewed};
    if (marks[i] == 'x') answer = {.state = ItemState::reviewed, .flags = {{"cannot_tell", ""}}};
    if (marks[i] >= '0' && marks[i] <= '9') answer = {ItemState::read, {std::string(1, marks[i])}};
  }
  return answers;
}

Score qids_score(const std::string& marks) { return score(scored_qids(), answers_from(marks)); }

std::string any_marks(size_t count, const std::string& kinds = "0123") {
  return *rc::gen::container<std::string>(count, rc::gen::elementOf(kinds));
}

int highest_of(const std::string& marks, int first, int last) {
  return *std::max_element(marks.begin() + first - 1, marks.begin() + last) - '0';
}

RC_GTEST_PROP(Score, QidsFollowsItsFormula, ()) {
  const std::string marks = any_marks(16);
  int total = highest_of(marks, 1, 4) + highest_of(marks, 6, 9) + highest_of(marks, 15, 16);
  for (const int item : {5, 10, 11, 12, 13, 14}) total += marks[item - 1] - '0';
  RC_ASSERT(qids_score(marks).total == (Tally{total, total, total}));
}

RC_GTEST_PROP(Score, IdsFollowsItsFormulaAndIgnores9A, ()) {
  const std::string marks = any_marks(30);
  int total = highest_of(marks, 11, 12) + highest_of(marks, 13, 14);
  for (int item = 1; item <= 30; ++item) total += item < 11 || item > 14 ? marks[item - 1] - '0' : 0;
  Answers answers = answers_from(marks);
  answers["9A"] = {ItemState::flagged};
  answers["9B"] = {ItemState::read, {"1"}};
  RC_ASSERT(score(scored_ids(), answers).total == (Tally{total, total, total}));
}

RC_GTEST_PROP(Score, DerivedQidsIsTheQidsOfTheSharedItems, ()) {
  const std::string marks = any_marks(30, "0123012301230123012301230123012301230123_?");
  std::string shared;
  for (const int item : {1, 2, 3, 4, 5, 11, 12, 13, 14, 15, 16, 18, 19, 20, 23, 24})
    shared += marks[item - 1];
  const ScaleScore derived = score(scored_ids(), answers_from(marks)).derived.value();
  RC_ASSERT(derived.total == qids_score(shared).total);
  RC_ASSERT(derived.severity == qids_score(shared).severity);
}

RC_GTEST_PROP(Score, TheRangeRunsFromTheLowestToTheHighestWayToSettle, ()) {
  std::string marks = any_marks(16, "0123?");
  marks[*rc::gen::inRange(0, 16)] = '?';
  const auto settled_as = [&](char digit) {
    std::string settled = marks;
    std::ranges::replace(settled, '?', digit);
    return qids_score(settled).total.value.value();
  };
  const Score open = qids_score(marks);
  RC_ASSERT(open.total == (Tally{std::nullopt, settled_as('0'), settled_as('3')}));
  RC_ASSERT(open.severity.empty());
  RC_ASSERT(!open.prorated);
}

TEST(Score, NamesTheBandAtEachEdge) {
  for (const auto& [marks, band] : std::map<std::string, std::string>{{"3000200000000000", "none"},
                                                                      {"3000300000000000", "mild"},
                                                                      {"3000330001000000", "mild"},
                                                                      {"3000330002000000", "moderate"},
                                                                      {"3000330003300000", "moderate"},
                                                                      {"3000330003310000", "severe"},
                                                                      {"3000330003332000", "severe"},
                                                                      {"3000330003333000", "very severe"}}) {
    EXPECT_EQ(qids_score(marks).severity, band) << marks;
  }
  std::vector<int> ends;
  for (const SeverityBand& band : scored_ids().bands) ends.push_back(band.to);
  EXPECT_EQ(ends, (std::vector{13, 25, 38, 48, 84}));
  EXPECT_EQ(highest_total(scored_qids()), 27);
}

TEST(Score, OneHalfOfAPairMayBeEmptyButNotBoth) {
  EXPECT_EQ(qids_score("00000_21_0000000").total.value, 2);
  EXPECT_EQ(qids_score("00000u21_0000000").total.value, 2);
  EXPECT_EQ(qids_score("00000uu1_0000000").total, (Tally{std::nullopt, 1, 3}));
  EXPECT_EQ(qids_score("00000x01_0000000").total, (Tally{std::nullopt, 1, 3}));
}

TEST(Score, TellsTheWaysOfHavingNoValueApart) {
  const Answers answers = answers_from("1u?x0_2__");
  const auto of = [&](const char* item) { return presence(scored_qids(), answers, item); };
  EXPECT_EQ(of("1"), Presence::answered);
  EXPECT_EQ(of("2"), Presence::unanswered);
  EXPECT_EQ(of("3"), Presence::awaiting_review);
  EXPECT_EQ(of("4"), Presence::cannot_tell);
  EXPECT_EQ(of("6"), Presence::skipped);
  EXPECT_EQ(of("8"), Presence::unanswered);
  EXPECT_EQ(of("16"), Presence::unanswered);
  EXPECT_EQ(presence(scored_ids(), {}, "9A"), Presence::skipped);
}

TEST(Score, WithholdsTheTotalEvenWhenTheOpenItemCannotChangeIt) {
  EXPECT_EQ(qids_score("3?00000000000000").total, (Tally{std::nullopt, 3, 3}));
  EXPECT_EQ(qids_score("3u00000000000000").total, (Tally{std::nullopt, 3, 3}));
}

TEST(Score, DoesNotScoreAValueThatTheItemLacks) {
  EXPECT_EQ(qids_score("0000700000000000").total, (Tally{std::nullopt, 0, 3}));
}

TEST(Score, ProratesOnlyWhenMostOfTheScaleIsKnown) {
  EXPECT_EQ(qids_score("2000u20002222220").prorated, 18.0);
  EXPECT_EQ(qids_score("1000u00000000000").prorated, 1.1);
  EXPECT_EQ(qids_score("2u00000000000000").prorated, 2.0);  // Never below what was answered.
  EXPECT_EQ(qids_score("2000u2000u222220").prorated, std::nullopt);
}

TEST(Score, AFormWithoutDomainsHasNoTotal) {
  const Score result = score(Instrument{.items = {{"1", "Ward", {"a", "b"}}}}, {});
  EXPECT_EQ(result.total, Tally{});
  EXPECT_EQ(result.prorated, std::nullopt);
}

TEST(Score, ResponseIsAFallOfHalfOrMore) {
  EXPECT_EQ(is_response(scored_qids(), 16, 8), true);
  EXPECT_EQ(is_response(scored_qids(), 15, 8), false);
  EXPECT_EQ(is_response(scored_qids(), 0, 0), std::nullopt);
}

}  // namespace
}  // namespace formtally
