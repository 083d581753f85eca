#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "form/alerts.h"
#include "form/pair_rules.h"
#include "form/staff_check.h"

namespace formtally {
namespace {

const Instrument& qids_with_rules() {
  static const Instrument loaded =
      load_instrument(FORMTALLY_SOURCE_DIR "/templates/instruments/qids-sr16.json");
  return loaded;
}

Answer read_as(const std::string& value) { return {ItemState::read, {value}}; }
Answer unsure_of(std::vector<std::string> suggestion) {
  return {ItemState::flagged, {}, std::move(suggestion), {{"faint", ""}}};
}

Answers all_read_as(const std::string& value) {
  Answers answers;
  for (const ItemSpec& item : qids_with_rules().items) answers[item.id] = read_as(value);
  return answers;
}

std::string alert_for(const Answer& answer, const AlertSettings& settings = {}, bool not_performed = false) {
  const auto concern = safety_concern(qids_with_rules(), {{"12", answer}}, settings, not_performed);
  return !concern ? "none" : concern->urgent ? "urgent" : "alert";
}

TEST(Safety, AlertsFromOneAndIsUrgentFromTwo) {
  EXPECT_EQ(alert_for(read_as("0")), "none");
  EXPECT_EQ(alert_for(read_as("1")), "alert");
  EXPECT_EQ(alert_for(read_as("2")), "urgent");
  EXPECT_EQ(alert_for(read_as("1"), {.alert_at = 2, .urgent_at = 3}), "none");
}

TEST(Safety, NoClearAnswerIsAnAlert) {
  EXPECT_EQ(alert_for({}), "alert");
  EXPECT_EQ(alert_for({ItemState::reviewed}), "alert");
  EXPECT_EQ(alert_for(unsure_of({"0"})), "alert");
  EXPECT_EQ(alert_for(unsure_of({}), {.when_unclear = false}), "none");
  EXPECT_EQ(alert_for(unsure_of({"3"}), {.when_unclear = false}), "urgent");
}

TEST(Safety, AFormNotPerformedAlertsOnlyIfMarked) {
  EXPECT_EQ(alert_for({}, {}, true), "none");
  EXPECT_EQ(alert_for(unsure_of({"2"}), {}, true), "urgent");
}

TEST(Pairs, DecidingOneHalfFreesTheOther) {
  Answers answers = all_read_as("0");
  answers["6"] = answers["7"] = read_as("2");
  answers["8"] = answers["9"] = {};
  settle_pairs(qids_with_rules(), answers);
  EXPECT_EQ(answers["7"].flags.at(0).kind, "contradictory");
  EXPECT_EQ(answers["9"].flags.at(0).kind, "unanswered");
  answers["6"] = {ItemState::reviewed};
  answers["8"] = {ItemState::reviewed, {"1"}};
  settle_pairs(qids_with_rules(), answers);
  EXPECT_EQ(answers["7"], read_as("2"));
  EXPECT_EQ(answers["9"], Answer{});
}

TEST(Pairs, SettlingAgainChangesNothingAndDecisionsStand) {
  EXPECT_TRUE(rc::check([] {
    const std::vector<Answer> halves = {{},
                                        read_as("0"),
                                        read_as("2"),
                                        unsure_of({"1"}),
                                        {ItemState::reviewed},
                                        {ItemState::reviewed, {"3"}}};
    Answers answers = all_read_as("0");
    const Answer first = answers["6"] = halves[*rc::gen::inRange<size_t>(0, halves.size())];
    answers["7"] = halves[*rc::gen::inRange<size_t>(0, halves.size())];
    settle_pairs(qids_with_rules(), answers);
    const Answers once = answers;
    settle_pairs(qids_with_rules(), answers);
    RC_ASSERT(static_cast<bool>(answers == once));
    RC_ASSERT(first.state != ItemState::reviewed || answers["6"] == first);
  }));
}

std::string staff_flag(const Answers& answers, const std::map<std::string, std::string>& written) {
  std::vector<Field> fields;
  fields.reserve(written.size());
  for (const auto& [name, value] : written) fields.push_back({{name, true, value}});
  return check_staff_scores(qids_with_rules(), score(qids_with_rules(), answers), fields)
      .value_or(Flag{})
      .reason;
}

TEST(StaffScores, BothSidesOfADifferenceAreShown) {
  const Answers answers = all_read_as("1");
  EXPECT_EQ(staff_flag(answers, {{"score_total", "09"}, {"score_1", "1"}}), "");
  EXPECT_EQ(staff_flag(answers, {{"score_total", "11"}}), "Total: staff wrote 11, the answers give 9.");
  EXPECT_TRUE(staff_flag(answers, {{"score_2", "3"}}).ends_with("staff wrote 3, the answers give 1."));
}

TEST(StaffScores, AnOpenFlagAllowsAnyTotalInRange) {
  Answers answers = all_read_as("1");
  answers["5"] = unsure_of({});
  EXPECT_EQ(staff_flag(answers, {{"score_total", "11"}}), "");
  EXPECT_EQ(staff_flag(answers, {{"score_total", "12"}}), "Total: staff wrote 12, the answers give 8 to 11.");
}

}  // namespace
}  // namespace formtally
