#include "base/hash.h"
#include "fixture.h"
#include "study/arrange.h"
#include "study/layouts.h"
#include "study/overview.h"
#include "study/pages.h"
#include "study/regrouping.h"
#include "study/runs.h"

namespace formtally {
namespace {

using Files = StudyTest;

TEST_F(Files, BecomeScoredFormsAndPagesSetAside) {
  scan("a.tif", {page(kFront, 1), other_page(PageKind::blank, "back"), page(kBack, 1)});
  EXPECT_THAT(scan("b.tif", {}, "cut short").unreadable, ElementsAre("a cause"));
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 a.tif:3", "a.tif:2 blank", "b.tif:0 unreadable"));
  const FormRecord made = list_forms(study).at(0);
  EXPECT_EQ(made.score.total.value, 7);
  EXPECT_EQ(made.status, FormStatus::complete);
  EXPECT_EQ(overview(study).pages, 3);
}

TEST_F(Files, AreKeptByContent) {
  const std::string bytes(200'000, 'x');
  const Original kept = synthetic::original(study, bytes);
  EXPECT_EQ(kept.hash, content_hash(bytes));
  EXPECT_EQ(read_file(study.original_path(kept.hash)), bytes);
  write_file(study.original_path(kept.hash), "torn by a power cut");
  synthetic::original(study, bytes);
  EXPECT_EQ(read_file(study.original_path(kept.hash)), bytes);
  EXPECT_THROW(keep_original(study, scratch.path() / "absent"), UsageError);
  EXPECT_TRUE(is_empty(folder / "drafts"));
}

TEST_F(Files, ScannedAgainAddNothingAndStartNoRun) {
  scan("a.tif", {page(kFront, 1), page(kBack, 1)});
  EXPECT_EQ(finish_run(study).value().number, 1);
  EXPECT_EQ(scan("a.tif", {page(kFront, 1), page(kBack, 1)}).outcome, FileOutcome::unchanged);
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 a.tif:2"));
  EXPECT_FALSE(finish_run(study));

  Arrival again = synthetic::arrival("a.tif");
  EXPECT_TRUE(is_filed(study, again));
  again.name_pattern = "{subject}";
  EXPECT_FALSE(is_filed(study, again));
  again = synthetic::arrival("a.tif");
  again.stamp.modified = 1;
  EXPECT_FALSE(is_filed(study, again));
}

TEST_F(Files, UnderANewNameAreDuplicatesPageByPage) {
  scan("a.tif", {page(kFront, 1), page(kBack, 1)});
  EXPECT_EQ(scan("b.tif", {page(kFront, 1), page(kBack, 1)}).outcome, FileOutcome::duplicate);
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 a.tif:2", "b.tif:1 duplicate", "b.tif:2 duplicate"));
  EXPECT_EQ(list_set_aside(study).at(0).detail, "The file has the same content as a.tif.");
}

TEST_F(Files, ThatAreEmptyAreEachUnreadable) {
  scan("a.tif", {}, "");
  scan("b.tif", {}, "");
  EXPECT_THAT(accounting(), ElementsAre("a.tif:0 unreadable", "b.tif:0 unreadable"));
}

TEST_F(Files, UnderReusedNamesNeverJoinLastNightsPages) {
  scan("1.tif", {page(kFront, 1)});
  scan("2.tif", {page(kBack, 1)});
  EXPECT_EQ(scan("1.tif", {page("222222-2-", 2)}).outcome, FileOutcome::added);
  scan("2.tif", {page("2202222", 2)});
  const auto forms = list_forms(study);
  ASSERT_THAT(forms, SizeIs(2));
  EXPECT_EQ(forms[0].score.total.value, 7);
  EXPECT_EQ(forms[1].score.total.value, 16);
}

TEST_F(Files, ThatGrowKeepTheirFormsAndDecisions) {
  scan("stack.tif", {page("?00011-0-", 1), other_page(PageKind::unreadable, "")});
  const std::string id = list_forms(study).at(0).id;
  set_item(id, "1", {"3"});
  const auto grown =
      scan("stack.tif", {page("?00011-0-", 1), page(kBack, 1), page(kFront, 2), page(kBack, 2)});
  EXPECT_EQ(grown.outcome, FileOutcome::grown);
  EXPECT_THAT(accounting(), ElementsAre("stack.tif:1 stack.tif:2", "stack.tif:3 stack.tif:4"));
  EXPECT_EQ(form(id).score.total.value, 9);
}

TEST_F(Files, ThatGrowAndAreRenamedTakeOver) {
  scan("stack.part", {page(kFront, 1)});
  scan("stack.tif", {page(kFront, 1), page(kBack, 1)});
  EXPECT_THAT(accounting(), ElementsAre("stack.tif:1 stack.tif:2"));
}

TEST_F(Files, OnceFinishedAreNoLongerUnreadable) {
  scan("a.tif", {}, std::string("II*\0\0\0\0\0pix", 11));
  scan("a.tif", {page(kFront, 1), page(kBack, 1)}, std::string("II*\0\x20\0\0\0pixels", 14));
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 a.tif:2"));
}

TEST_F(Files, ThatWereUnreadableStayListedWhenOthersTakeTheirName) {
  scan("a.tif", {}, "half of a lost form");
  scan("a.tif", {page(kFront, 1), page(kBack, 1)});
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 a.tif:2", "a.tif:0 unreadable"));
}

TEST_F(Files, ThatCouldNotBeOpenedAreListedUntilTheyCan) {
  for (int night = 0; night < 2; ++night) {
    Filing filing(study);
    filing.add_unopened(synthetic::arrival("a.tif"), "Permission denied");
    filing.commit();
    synthetic::regroup(study);
  }
  EXPECT_THAT(accounting(), ElementsAre("a.tif:0 unreadable"));
  EXPECT_FALSE(is_filed(study, synthetic::arrival("a.tif")));
  scan_form("a.tif");
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 a.tif:2"));
}

TEST_F(Files, ThatANewerReaderOpensGetTheirPages) {
  scan("a.tif", {}, "an odd format");
  request_reread_of_all(study);
  const PageSource due = pages_to_reread(study).at(0);
  ReadPage front = page(kFront, 1);
  front.number = 1;
  Filing filing(study);
  filing.add_page({due.original}, front);
  filing.reopen_file(due.ref.id);
  filing.commit();
  synthetic::regroup(study);
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1"));
  EXPECT_THAT(pages_to_reread(study), IsEmpty());
}

TEST_F(Files, KeepNamesThatAreNotUtf8) {
  EXPECT_EQ(scan_form("caf\xe9.tif").pages.at(0).ref.file, "caf\xe9.tif");
}

TEST_F(Files, StayOutOfSightUntilWholeAndResumeAfterACrash) {
  const Original original = synthetic::original(study, "stack");
  const auto add = [&](Filing& filing, ReadPage made, int number) {
    made.number = number;
    filing.add_page(original, made);
  };
  {
    Filing killed(study);
    add(killed, page(kFront, 1), 1);
    killed.commit();
    add(killed, page(kBack, 1), 2);
  }
  EXPECT_THAT(accounting(), IsEmpty());
  EXPECT_THAT(pages_added(study, original), ElementsAre(1));
  Filing next(study);
  add(next, page(kBack, 1), 2);
  next.add_file(synthetic::arrival("a.tif"), original);
  next.commit();
  { const Regrouping killed(study, stale_stacks(study).at(0)); }
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 pending", "a.tif:2 pending"));
  EXPECT_EQ(overview(study).pages_waiting, 2);
  synthetic::regroup(study);
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1 a.tif:2"));
  EXPECT_THAT(stale_stacks(study), IsEmpty());
}

TEST_F(Files, GiveTheSameFormIdInAnyStudyAndOrder) {
  scan("2.tif", {page(kBack, 1)});
  scan("1.tif", {page(kFront, 1)});
  const std::string id = list_forms(study).at(0).id;
  study = Study::open_or_create(scratch.path() / "other");
  synthetic::add_layout(study);
  scan_form("before.tif");
  scan("elsewhere/both.tif", {page(kFront, 1), page(kBack, 1)});
  EXPECT_THAT(form(id).pages, SizeIs(2));
}

TEST_F(Files, AreRescansByInkAndNotByAnswers) {
  scan("a.tif", {page(kFront, 1), page(kBack, 1)});
  EXPECT_THAT(scan_form("b.tif").flags, IsEmpty());
  ReadPage again = page(kFront, 1);
  again.key = "other pixels";
  scan("other/c.tif", {again});
  const auto forms = list_forms(study);
  EXPECT_THAT(kinds(forms.at(2).flags), ElementsAre("rescan"));
  EXPECT_THAT(forms.at(2).related, ElementsAre(forms.at(0).id));
  EXPECT_FALSE(find_page(study, forms.at(2).pages.at(0).ref.id).value().identical);

  const AuditEntry entry = decide(study, forms[0].id, {Target::exclusion, "", {"duplicate"}}, by);
  EXPECT_THAT(form(forms[2].id).flags, IsEmpty());
  undo(study, entry.number, by);
  EXPECT_THAT(kinds(form(forms[2].id).flags), ElementsAre("rescan"));
}

TEST_F(Files, AreReadAgainWhenTheirLayoutOrAnyLayoutChanges) {
  scan("a.tif", {page(kFront, 1), other_page(PageKind::unrecognised, "x"), other_page(PageKind::blank, "y")});
  const auto due = [&] {
    std::vector<int> numbers;
    for (const PageSource& source : pages_to_reread(study)) numbers.push_back(source.ref.page);
    return numbers;
  };
  EXPECT_THAT(due(), IsEmpty());
  Layout layout = load_layouts(study).layouts.at(0).layout;
  EXPECT_FALSE(save_layout(study, layout, {"", ""}));
  Layout other = layout;
  other.id = "other";
  EXPECT_TRUE(save_layout(study, other, {"one", "two"}));
  EXPECT_EQ(layout_picture(study, "other", 1), "two");
  EXPECT_THAT(due(), ElementsAre(2));

  layout.pages[0].items[0].options[0].at.x = 25;
  const AuditEntry edit = edit_layout(study, layout, by);
  EXPECT_EQ(edit.new_value, "item 1 option 0 p1 at 25.0,20.0 2.0x3.0 mm");
  EXPECT_THAT(due(), ElementsAre(1, 2));
  EXPECT_THROW(edit_layout(study, layout, {"manager2", "", 0}), Conflict);
  synthetic::add_layout(study);
  EXPECT_EQ(load_layouts(study).layouts.at(1).layout.pages[0].items[0].options[0].at.x, 25);
  undo(study, edit.number, by);
  EXPECT_FALSE(load_layouts(study).layouts.at(1).edited);
}

TEST_F(Files, KeyedByHandKeepTheirValuesWhenTheyBecomeReadable) {
  scan("a.tif", {}, "");
  const std::string id = list_set_aside(study).at(0).page.id;
  key_by_hand(study, {id}, synthetic::kTemplateId, by);
  synthetic::regroup(study);
  set_item(form_of_page(study, id).value().id, "1", {"3"});
  scan("a.tif", {page(kFront, 1)});
  EXPECT_THAT(accounting(), ElementsAre("a.tif:1"));
  EXPECT_THAT(list_forms(study).at(0).items.at("1").values, ElementsAre("3"));
}

}  // namespace
}  // namespace formtally
