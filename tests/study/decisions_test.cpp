#include "fixture.h"
#include "study/audit.h"
#include "study/overview.h"
#include "study/queue.h"
#include "study/runs.h"
#include "study/spot_check.h"

namespace formtally {
namespace {

using Decisions = StudyTest;

TEST_F(Decisions, GiveTheTotalAtOnceAndAreUndoneByOneMoreEntry) {
  const FormRecord before = scan_form("a.tif", "1000?1-0-");
  EXPECT_EQ(before.status, FormStatus::review);
  EXPECT_EQ(before.score.total.value, std::nullopt);
  const AuditEntry entry = decide(study, before.id, {Target::item, "5", {"3"}}, {"manager1"});
  EXPECT_EQ(entry.old_value, "flagged (several_marks)");
  EXPECT_EQ(entry.new_value, "3");
  EXPECT_THAT(entry.at, testing::MatchesRegex("[0-9-]{10}T[0-9:]{8}Z"));
  EXPECT_EQ(form(before.id).items.at("5").state, ItemState::reviewed);
  EXPECT_EQ(spread_of_totals(study).at("qids-sr16"), (std::map<int, int>{{9, 1}}));
  EXPECT_EQ(overview(study).complete, 1);

  const AuditEntry back = undo(study, entry.number, by);
  EXPECT_EQ(back.previous_hash, entry.hash);
  EXPECT_EQ(back.new_value, "flagged (several_marks)");
  EXPECT_EQ(form(before.id).items, before.items);
  EXPECT_THAT(form_history(study, before.id), SizeIs(2));
  EXPECT_EQ(find_audit_entry(study, entry.number).value().undone_by, back.number);
  EXPECT_THROW(undo(study, entry.number, by), Conflict);
  EXPECT_THROW(undo(study, back.number, by), UsageError);
}

TEST_F(Decisions, UnansweredAndCannotTellLeaveNoTotal) {
  const std::string id = scan_form("a.tif", "1000?1-0-").id;
  EXPECT_EQ(set_item(id, "5", {}).new_value, "unanswered");
  EXPECT_EQ(form(id).status, FormStatus::incomplete);
  EXPECT_EQ(decide(study, id, {Target::item, "5", {}, true}, by).new_value, "cannot tell");
  EXPECT_EQ(form(id).status, FormStatus::incomplete);
  EXPECT_EQ(form(id).score.total.value, std::nullopt);
  EXPECT_THAT(open_flags(study), IsEmpty());
}

TEST_F(Decisions, OnHalfAPairSettleTheOtherHalf) {
  const std::string id = scan_form("a.tif", "10001--0-").id;
  EXPECT_THAT(open_flags(study), SizeIs(2));
  set_item(id, "7", {"2"});
  EXPECT_EQ(form(id).status, FormStatus::complete);
}

TEST_F(Decisions, AreChecked) {
  const std::string id = scan_form("a.tif").id;
  const auto refused = [&](const Decision& decision, const Signature& who, const std::string& why) {
    EXPECT_THAT([&] { decide(study, id, decision, who); }, ThrowsMessage<UsageError>(HasSubstr(why)));
  };
  refused({Target::item, "17", {"1"}}, by, "has no item 17");
  refused({Target::item, "5", {"4"}}, by, "Item 5 has no option 4. Choose 0, 1, 2 or 3.");
  refused({Target::item, "5", {"1", "2"}}, by, "takes one answer");
  refused({Target::item, "5", {"2"}}, {"manager1", " "}, "Give a reason");
  refused({Target::item, "5", {"2"}}, {"", "why"}, "who makes this change");
  refused({Target::field, "score_total", {"x"}}, by, "a whole number");
  refused({Target::field, "shoe_size", {"9"}}, by, "no field shoe_size");
  refused({Target::identity, "date", {"03/04/2024"}}, by, "YYYY-MM-DD");
  refused({Target::placement}, by, "not decided on a form");
  EXPECT_THROW(set_item("Fnone", "5", {"1"}), Conflict);
  EXPECT_EQ(audit_length(study), 0);
}

TEST_F(Decisions, OfTwoReviewersConflictOnOneFlagOnly) {
  const FormRecord seen = scan_form("a.tif", "?000?1-0-");
  Study second = Study::open(folder);
  const AuditEntry first =
      decide(study, seen.id, {Target::item, "5", {"1"}}, {"manager1", "", seen.revision});
  const Signature late{"manager2", "", seen.revision};
  EXPECT_THAT(
      [&] {
        decide(second, seen.id, {Target::item, "5", {"3"}}, late);
      },
      ThrowsMessage<Conflict>(HasSubstr("manager1 changed this first")));
  decide(second, seen.id, {Target::item, "1", {"3"}}, late);
  EXPECT_THAT(form(seen.id).items.at("5").values, ElementsAre("1"));

  decide(second, seen.id, {Target::item, "5", {"3"}}, {"manager2", "looked again", form(seen.id).revision});
  EXPECT_THROW(undo(study, first.number, by), Conflict);
}

TEST_F(Decisions, OutliveReadingAgain) {
  const FormRecord before = scan_form("a.tif", "1000?1-0-");
  set_item(before.id, "5", {"3"});
  reread(before.pages[0].ref.id, page("200001-0-", 7));
  EXPECT_THAT(form(before.id).items.at("1").values, ElementsAre("2"));
  EXPECT_THAT(form(before.id).items.at("5").values, ElementsAre("3"));
  EXPECT_THAT(find_machine_form(study, before.id).value().items.at("5").values, ElementsAre("0"));

  reread(before.pages[0].ref.id, other_page(PageKind::unrecognised, ""));
  EXPECT_FALSE(find_form(study, before.id));
  reread(before.pages[0].ref.id, page("200001-0-", 7));
  EXPECT_THAT(form(before.id).items.at("5").values, ElementsAre("3"));
}

TEST_F(Decisions, AboutALostPageDoNotHideItWhenItComes) {
  scan("1.tif", {page(kFront, 1)});
  const std::string id = list_forms(study).at(0).id;
  set_item(id, "10", {"1"});
  set_item(id, "11", {"3"});
  set_item(id, "12", {});
  scan("2.tif", {page("1131100", 1)});
  const Answers items = form(id).items;
  EXPECT_EQ(items.at("10"), (Answer{ItemState::reviewed, {"1"}}));
  EXPECT_THAT(kinds(items.at("11").flags), ElementsAre("decided_before"));
  EXPECT_EQ(items.at("12"), (Answer{ItemState::read, {"3"}}));
}

TEST_F(Decisions, OnIdentityRaiseAndSettleTwoFormsForOneVisit) {
  const std::string first = scan_form("a/S1001_week0.tif").id;
  const std::string second = scan_form("b/s1001_WEEK0.tif").id;
  EXPECT_THAT(kinds(form(first).flags), ElementsAre("duplicate_visit"));
  EXPECT_THAT(form(second).related, ElementsAre(first));
  const AuditEntry entry = decide(study, second, {Target::identity, "visit", {" week4 "}}, {"manager1"});
  EXPECT_EQ(form(second).visit, "week4");
  EXPECT_THAT(open_flags(study), IsEmpty());
  undo(study, entry.number, by);
  EXPECT_THAT(open_flags(study), SizeIs(2));
  configure("identity.one_form_a_visit = false");
  EXPECT_THAT(open_flags(study), IsEmpty());
}

TEST_F(Decisions, ExcludeAFormButStillAccountForItsPages) {
  const std::string id = scan_form("a.tif", "1000?1-0-").id;
  decide(study, id, {Target::exclusion, "", {"excluded"}}, by);
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 excluded", "a.tif:2 excluded"));
  EXPECT_THAT(open_flags(study), IsEmpty());
  EXPECT_EQ(overview(study).set_aside.at("excluded"), 2);
  EXPECT_EQ(count_forms(study, {.excluded = Excluded::only}), 1);
  decide(study, id, {Target::exclusion}, by);
  EXPECT_THAT(open_flags(study), SizeIs(1));
}

TEST_F(Decisions, AcceptAStaffTotalOnlyForTheFiguresSeen) {
  ReadPage back = page(kBack, 1);
  back.reading.fields = {{"score_total", true, "12"}, {"score_1", true}};
  scan("a.tif", {page(kFront, 1), back});
  const std::string id = list_forms(study).at(0).id;
  EXPECT_THAT(kinds(form(id).flags), ElementsAre("staff_total"));
  EXPECT_EQ(form(id).score.total.value, 7);
  decide(study, id, {Target::flag, "staff_total"}, {"manager1"});
  EXPECT_EQ(form(id).status, FormStatus::complete);
  set_item(id, "5", {"2"});
  EXPECT_EQ(form(id).status, FormStatus::review);
  decide(study, id, {Target::field, "score_total", {"8"}}, {"manager1"});
  EXPECT_EQ(form(id).status, FormStatus::complete);

  configure("fields.key = ['score_1']");
  EXPECT_EQ(open_flags(study).at(0).target, Target::field);
  decide(study, id, {Target::field, "score_1", {"1"}}, {"manager1"});
  EXPECT_EQ(form(id).status, FormStatus::complete);
}

TEST_F(Decisions, AreAskedSafetyItemFirstThenInStackOrder) {
  const std::string b = scan_form("b.tif", "0?001?-0-", "11?1100").id;
  const std::string a = scan_form("a.tif", kFront, "1101-00").id;
  const auto queue = [&](const QueueFilter& filter) {
    std::vector<std::string> asked;
    for (const OpenFlag& flag : open_flags(study, filter))
      asked.push_back((flag.form_id == a ? "a" : "b") + flag.key);
    return asked;
  };
  EXPECT_THAT(queue({}), ElementsAre("b12", "a14", "b2", "b6"));
  EXPECT_THAT(queue({.kind = "unanswered"}), ElementsAre("a14"));
  EXPECT_THAT(queue({.form_id = b, .limit = 2}), ElementsAre("b12", "b2"));
  const OpenFlag second = open_flags(study).at(1);
  set_item(a, "14", {"0"});
  EXPECT_THAT(queue({.after = second.cursor}), ElementsAre("b2", "b6"));
  EXPECT_THROW(open_flags(study, {.after = "nonsense"}), UsageError);
}

TEST_F(Decisions, ShowInTheFilters) {
  const std::string first = scan_form("box1/S1001_week0.tif").id;
  finish_run(study);
  scan_form("box1/S1002_week0.tif", "1000?1-0-", "1121100");
  finish_run(study);
  EXPECT_EQ(count_forms(study, {.since_run = 2}), 1);
  EXPECT_EQ(overview(study, 2).forms, 1);
  decide(study, first, {Target::identity, "date", {"5 Mar 2024"}}, by);
  EXPECT_EQ(count_forms(study, {.since_run = 2}), 2);
  EXPECT_EQ(count_forms(study, {.statuses = {FormStatus::complete, FormStatus::incomplete}}), 1);
  EXPECT_EQ(count_forms(study, {.statuses = {FormStatus::incomplete}}), 0);
  EXPECT_EQ(count_forms(study, {.instrument_id = "ids-sr30"}), 0);
  EXPECT_EQ(count_forms(study, {.date_from = "2024-03-05", .date_to = "2024-03-05"}), 1);
  EXPECT_EQ(count_forms(study, {.date_to = "2024-03-04"}), 0);
  EXPECT_EQ(count_forms(study, {.text = "BOX1/s1002"}), 1);
  EXPECT_EQ(count_forms(study, {.text = "%"}), 0);
  EXPECT_EQ(count_forms(study, {.open_alert = true}), 1);
  EXPECT_EQ(list_forms(study, {.offset = 1, .limit = 1}).at(0).subject, "S1002");
}

TEST_F(Decisions, KeyedBlindGiveAnErrorRateAndFlagDisagreements) {
  const std::string id = scan_form("a.tif", "1000?1-0-").id;
  EXPECT_THAT(draw_spot_checks(study, 3, 1), SizeIs(3));
  EXPECT_THAT(draw_spot_checks(study, 20, 1), SizeIs(13));
  decide(study, id, {Target::spot_check, "1", {"1"}}, {"manager1"});
  decide(study, id, {Target::spot_check, "2", {"1"}}, {"manager1"});
  EXPECT_THROW(decide(study, id, {Target::spot_check, "1", {"1"}}, by), Conflict);
  EXPECT_THAT(draw_spot_checks(study, 20, 1), SizeIs(11));
  EXPECT_EQ(form(id).items.at("1").state, ItemState::read);
  EXPECT_THAT(kinds(form(id).items.at("2").flags), ElementsAre("spot_check"));
  EXPECT_THAT(spot_check_tally(study), testing::FieldsAre(2, 1, 0));
  set_item(id, "2", {"0"});
  EXPECT_THAT(spot_check_tally(study), testing::FieldsAre(2, 1, 1));
}

}  // namespace
}  // namespace formtally
