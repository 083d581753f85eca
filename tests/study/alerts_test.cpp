#include "study/alerts.h"

#include "fixture.h"
#include "study/arrange.h"
#include "study/overview.h"

namespace formtally {
namespace {

using StoredAlerts = StudyTest;

TEST_F(StoredAlerts, ComeGravestFirstEvenWithNoTotal) {
  scan_form("S1001_week0.tif", kFront, "11?1100");
  scan_form("S1002_week0.tif", kFront, "1111100");
  scan_form("S1003_week0.tif", "?00011-0-", "1131100");
  scan_form("S1004_week0.tif");
  std::vector<std::string> subjects;
  for (const Alert& alert : open_alerts(study)) subjects.push_back(alert.subject);
  EXPECT_THAT(subjects, ElementsAre("S1003", "S1002", "S1001"));
  EXPECT_THAT(open_alerts(study, 1, 1), ElementsAre(testing::Field(&Alert::subject, "S1002")));
  EXPECT_EQ(overview(study).urgent_alerts, 1);
  EXPECT_EQ(list_forms(study).at(2).alerts.at(0).value, "3");
}

TEST_F(StoredAlerts, StayOpenWhateverElseIsDone) {
  const FormRecord made = scan_form("S1001_week0.tif", kFront, "1121100");
  set_item(made.id, "12", {"0"});
  EXPECT_THAT(open_alerts(study).at(0).reason, HasSubstr("is answered 2. It has since been settled as 0."));
  reread(made.pages[1].ref.id, page(kBack, 1));
  decide(study, made.id, {Target::exclusion, "", {"excluded"}}, by);
  set_page_aside(study, made.pages[1].ref.id, "excluded", by);
  synthetic::regroup(study);
  const Alert alert = open_alerts(study).at(0);
  EXPECT_TRUE(alert.urgent);
  EXPECT_EQ(alert.subject, "S1001");
  EXPECT_EQ(alert.form_id, "");
  acknowledge_alert(study, alert.id, {"clinician1"});
  EXPECT_THAT(open_alerts(study), ElementsAre(testing::Field(&Alert::reason, HasSubstr("no clear answer"))));
  EXPECT_THROW(acknowledge_alert(study, alert.id, {"clinician2"}), Conflict);
}

TEST_F(StoredAlerts, OpenAgainAndAreDeliveredAgainWhenWorse) {
  const std::string id = scan_form("a.tif", kFront, "11?1100").id;
  record_delivery_failure(study, undelivered_alerts(study).at(0), "exit status 1");
  EXPECT_EQ(undelivered_alerts(study).at(0).last_failure, "exit status 1");
  record_delivered(study, undelivered_alerts(study).at(0));
  EXPECT_THAT(undelivered_alerts(study), IsEmpty());
  decide(study, id, {Target::alert}, {"clinician1"});
  EXPECT_EQ(form(id).alerts.at(0).acknowledged_by, "clinician1");

  set_item(id, "12", {"0"});
  EXPECT_THAT(open_alerts(study), IsEmpty());
  const std::int64_t seen = form(id).revision;
  set_item(id, "12", {"2"});
  EXPECT_TRUE(open_alerts(study).at(0).urgent);
  EXPECT_THAT(undelivered_alerts(study), SizeIs(1));
  EXPECT_THROW(decide(study, id, {Target::alert}, {"clinician1", "", seen}), Conflict);
  undo(study, decide(study, id, {Target::alert}, {"clinician1"}).number, by);
  EXPECT_THAT(open_alerts(study), SizeIs(1));
}

TEST_F(StoredAlerts, ForAMissingPageGoWhenItComes) {
  scan("1.tif", {page(kFront, 1)});
  EXPECT_THAT(open_alerts(study), SizeIs(1));
  scan("2.tif", {page(kBack, 1)});
  EXPECT_THAT(open_alerts(study), IsEmpty());
}

TEST_F(StoredAlerts, FollowTheStudysThresholds) {
  configure("alerts.alert_at = 2");
  scan_form("a.tif", kFront, "1111100");
  EXPECT_THAT(open_alerts(study), IsEmpty());
  configure("alerts.urgent_at = 1");
  EXPECT_TRUE(open_alerts(study).at(0).urgent);
}

}  // namespace
}  // namespace formtally
