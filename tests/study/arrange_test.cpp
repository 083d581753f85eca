#include "study/arrange.h"

#include <random>
#include <set>

#include "fixture.h"
#include "study/audit.h"
#include "study/overview.h"
#include "study/pages.h"
#include "study/queue.h"
#include "study/regrouping.h"

namespace formtally {
namespace {

class Arranging : public StudyTest {
 protected:
  std::vector<std::string> after(const AuditEntry& /*change*/) {
    synthetic::regroup(study);
    return accounting();
  }
};

TEST_F(Arranging, ASplitOutlivesLaterScansAndCanBeUndone) {
  const FormRecord made = scan_form("a.tif", kFront, "?101100");
  set_item(made.id, "10", {"3"});
  const AuditEntry split = split_form(study, made.pages[1].ref.id, by);
  EXPECT_EQ(split.old_value, "[a.tif p1, a.tif p2]");
  EXPECT_EQ(split.new_value, "[a.tif p1]; [a.tif p2]");
  EXPECT_THAT(after(split), ElementsAre("a.tif:1", "a.tif:2"));
  EXPECT_THAT(list_forms(study).at(1).items.at("10").values, ElementsAre("3"));
  EXPECT_EQ(list_forms(study).at(0).items.at("10").state, ItemState::flagged);

  scan_form("b.tif");
  set_grouping_basis(study, "a new roster");
  EXPECT_THAT(after(split), ElementsAre("a.tif:1", "a.tif:2", "b.tif:1 b.tif:2"));
  EXPECT_THAT(after(undo(study, split.number, by)), ElementsAre("a.tif:1 a.tif:2", "b.tif:1 b.tif:2"));
  EXPECT_EQ(form(made.id).score.total.value, 9);
}

TEST_F(Arranging, AJoinCrossesFoldersAndPutsPagesInOrder) {
  scan("a/back.tif", {page(kBack, 1)});
  scan("b/front.tif", {page(kFront, 1)});
  const auto halves = list_forms(study);
  EXPECT_THAT(after(join_forms(study, halves[0].id, halves[1].id, by)),
              ElementsAre("b/front.tif:1 a/back.tif:1"));
  EXPECT_EQ(list_forms(study).at(0).score.total.value, 7);
  EXPECT_TRUE(list_forms(study).at(0).by_hand);
  EXPECT_THAT(open_flags(study), IsEmpty());
}

TEST_F(Arranging, RefusesTwoOfOnePageAndStaleViews) {
  const FormRecord a = scan_form("a.tif");
  const FormRecord b = scan_form("b.tif");
  EXPECT_THAT([&] { join_forms(study, a.id, b.id, by); },
              ThrowsMessage<UsageError>(HasSubstr("are both page 1")));
  EXPECT_THROW(split_form(study, a.pages[0].ref.id, by), UsageError);
  EXPECT_THROW(replace_page(study, a.pages[0].ref.id, b.pages[1].ref.id, by), UsageError);
  after(split_form(study, a.pages[1].ref.id, by));
  const Signature stale{"manager2", "why", a.revision};
  EXPECT_THROW(set_page_aside(study, a.pages[1].ref.id, "blank", stale), Conflict);
  EXPECT_THROW(decide(study, a.id, {Target::item, "10", {"1"}}, stale), Conflict);
}

TEST_F(Arranging, AMovedPageBringsNeitherItsOldSubjectNorItsExclusion) {
  const FormRecord other = scan_form("a/S1001_week0.tif");
  decide(study, other.id, {Target::identity, "subject", {"S1009"}}, by);
  decide(study, other.id, {Target::exclusion, "", {"excluded"}}, by);
  scan("b/S1002_week0.tif", {page(kFront, 1)});
  const std::string id = list_forms(study).at(0).id;
  after(move_page(study, other.pages[1].ref.id, id, by));
  EXPECT_EQ(form(id).subject, "S1002");
  EXPECT_EQ(form(id).excluded, "");
  EXPECT_THAT(kinds(form(id).flags), ElementsAre("identity_conflict"));
  decide(study, id, {Target::identity, "subject", {"S1002"}}, {"manager1"});
  EXPECT_EQ(form(id).status, FormStatus::complete);
}

TEST_F(Arranging, ARescannedPageTakesTheValuesDecidedButNotCannotTell) {
  const FormRecord made = scan_form("a.tif", kFront, "??01100");
  set_item(made.id, "10", {"3"});
  decide(study, made.id, {Target::item, "11", {}, true}, by);
  scan("later/b.tif", {page("?201100", 9)});
  const std::string rescan = list_forms(study).at(1).pages[0].ref.id;
  EXPECT_THAT(after(replace_page(study, made.pages[1].ref.id, rescan, by)),
              ElementsAre("a.tif:1 later/b.tif:1", "a.tif:2 duplicate"));
  EXPECT_EQ(form(made.id).score.total.value, 10);
  EXPECT_THAT(form_history(study, made.id), SizeIs(3));
  undo(study, 1, by);
  EXPECT_EQ(form(made.id).items.at("10").state, ItemState::flagged);
}

TEST_F(Arranging, APageOfADuplicateFileCanBeTakenBack) {
  scan("a.tif", {page(kFront, 1)});
  scan("b.tif", {page(kFront, 1)});
  EXPECT_THAT(after(move_page(study, list_set_aside(study).at(0).page.id, "", by)),
              ElementsAre("a.tif:1", "b.tif:1"));
  EXPECT_THAT(after(undo(study, 1, by)), ElementsAre("a.tif:1", "b.tif:1 duplicate"));
}

TEST_F(Arranging, AFormIsKeyedBesideAPageThatCouldNotBeRead) {
  configure("identity.required = true");
  scan("a.tif", {other_page(PageKind::unrecognised, "torn")});
  const std::string torn = list_set_aside(study).at(0).page.id;
  EXPECT_THROW(key_by_hand(study, {torn}, "no-such-template", by), UsageError);
  EXPECT_THAT(after(key_by_hand(study, {torn}, synthetic::kTemplateId, by)), ElementsAre("a.tif:1"));
  const std::string id = form_of_page(study, torn).value().id;
  EXPECT_THAT(open_flags(study), SizeIs(17));
  for (int item = 1; item <= 16; ++item) set_item(id, std::to_string(item), {item == 5 ? "2" : "0"});
  decide(study, id, {Target::identity, "subject", {"S1001"}}, {"manager1"});
  EXPECT_EQ(form(id).status, FormStatus::complete);
  EXPECT_EQ(form(id).score.total.value, 2);
}

TEST_F(Arranging, WhateverIsDoneEveryPageIsAccountedForOnce) {
  for (const char* name : {"a/S1_w0.tif", "b/S1_w0.tif", "b/S2_w0.tif"})
    scan_form(name, "?00011-0-", "11?1100");
  scan("b/x.tif", {other_page(PageKind::unrecognised, "torn"), page(kBack, 1)});
  scan("b/y.tif", {page(kBack, 1)});
  const auto all_pages = [&] {
    std::multiset<std::string> ids;
    for (const SetAside& aside : list_set_aside(study)) ids.insert(aside.page.id);
    for (const FormRecord& record : list_forms(study)) {
      for (const FormPage& each : record.pages) ids.insert(each.ref.id);
    }
    return ids;
  };
  const auto fed = all_pages();
  const auto at_first = accounting();
  std::mt19937 random(1);
  for (int step = 0; step < 150; ++step) {
    const auto any_page = [&] { return *std::next(fed.begin(), static_cast<long>(random() % fed.size())); };
    const std::string one = any_page();
    const std::string two = any_page();
    const std::string one_form = form_of_page(study, one).value_or(FormRecord{}).id;
    const std::string two_form = form_of_page(study, two).value_or(FormRecord{}).id;
    const std::vector<std::function<AuditEntry()>> changes{
        [&] { return split_form(study, one, by); },
        [&] { return join_forms(study, one_form, two_form, by); },
        [&] { return move_page(study, one, two_form, by); },
        [&] { return replace_page(study, one, two, by); },
        [&] { return set_page_aside(study, one, "excluded", by); },
        [&] { return key_by_hand(study, {one}, synthetic::kTemplateId, by); },
        [&] { return set_item(one_form, "12", {"0"}); },
        [&] {
          return decide(study, one_form, {Target::exclusion, "", {"duplicate"}}, by);
        },
        [&] { return undo(study, audit_length(study) - static_cast<int>(random() % 3), by); }};
    try {
      after(changes[random() % changes.size()]());
    } catch (const UsageError&) {
      continue;
    } catch (const Conflict&) {
      continue;
    }
    ASSERT_EQ(all_pages(), fed) << step;
    ASSERT_EQ(overview(study).pages_waiting, 0) << step;
    if (step % 4 != 0) continue;
    ASSERT_THAT(verify_study(folder).damage, IsEmpty()) << step;
  }
  EXPECT_GT(audit_length(study), 40);
  for (const AuditEntry& entry : latest_audit_entries(study, -1)) {
    if (entry.undoes == 0 && entry.undone_by == 0) after(undo(study, entry.number, by));
  }
  EXPECT_EQ(accounting(), at_first);
}

}  // namespace
}  // namespace formtally
