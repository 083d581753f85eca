#include "fixture.h"
#include "study/accounts.h"
#include "study/alerts.h"
#include "study/database.h"
#include "study/pages.h"
#include "study/regrouping.h"

namespace formtally {
namespace {

// version1.sql is what users have on their disks. If this fails, add a migration; never write the file anew.
class Version1 : public StudyTest {
 protected:
  Version1() {
    folder = scratch.path() / "old";
    create_directory(folder);
    write_file(folder / kDatabaseName, "");
    Database(folder / kDatabaseName).run_script(read_file(FORMTALLY_SOURCE_DIR "/tests/study/version1.sql"));
    study = Study::open(folder);
    for (const char* bytes : {"one", "two", "three", "four"}) synthetic::original(study, bytes);
  }

  void expect_results() {
    EXPECT_THAT(accounting(),
                ElementsAre("S1001_week0.tif:1 S1001_week0.tif:2", "S1002_week0.tif:1 late/back.tif:1",
                            "S1001_week0.tif:3 blank", "copy.tif:1 duplicate", "cut.pdf:0 unreadable"));
    const auto forms = list_forms(study, {.statuses = {FormStatus::complete}});
    ASSERT_THAT(forms, SizeIs(2));
    EXPECT_EQ(forms[0].id, "F87cb52a86e55");
    EXPECT_EQ(forms[0].score.total.value, 11);
    EXPECT_EQ(forms[0].find_field("score_total")->value, "12");
    EXPECT_EQ(forms[0].alerts.at(0).acknowledged_by, "clinician1");
    EXPECT_EQ(find_page(study, forms[0].pages[1].ref.id).value().reading.sightings.at(0).date, "2024-03-05");
    EXPECT_EQ(forms[1].subject, "S1003");
    EXPECT_THAT(open_alerts(study), IsEmpty());
  }
};

TEST_F(Version1, OpensWithItsResultsAndDecisions) {
  expect_results();
  EXPECT_THAT(list_accounts(study), SizeIs(1));
  EXPECT_EQ(verify_study(folder).audit_entries, 8);
}

TEST_F(Version1, IsRegroupedAndWorkedOn) {
  set_grouping_basis(study, "a later release");
  synthetic::regroup(study);
  expect_results();
  EXPECT_EQ(undo(study, 3, by).new_value, "flagged (several_marks)");
  ReadPage again = page(kFront, 2);
  again.key = "other pixels";
  scan("night2/a.tif", {again});
  EXPECT_THAT(kinds(list_forms(study).back().flags), ElementsAre("rescan"));
}

}  // namespace
}  // namespace formtally
