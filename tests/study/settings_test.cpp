#include <gmock/gmock.h>

#include "base/error.h"
#include "base/text.h"
#include "study/settings_file.h"

namespace formtally {
namespace {

std::string refusal_of(std::string_view toml) {
  try {
    parse_settings(toml, "/s/study.toml");
  } catch (const UsageError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(SettingsFile, TakesTablesOrDottedKeys) {
  const Settings settings = parse_settings(
      "\xEF\xBB\xBFscan.settle_seconds = 10\r\n[identity]\r\nroster = '../roster.csv'\r\n"
      "[export.events]\r\nweek0 = 'baseline'\r\n",
      "/s/t/study.toml");
  EXPECT_EQ(settings.scan.settle_seconds, 10);
  EXPECT_EQ(settings.identity.roster, "/s/roster.csv");
  EXPECT_EQ(settings.exports.events.at("week0"), "baseline");
}

TEST(SettingsFile, EveryLineOfTheTemplateWorksOnceUncommented) {
  EXPECT_EQ(parse_settings(settings_template(), "study.toml").identity.name_pattern, "");
  std::string all;
  for (const std::string& line : split(settings_template(), '\n')) {
    if (line.starts_with("# ") && line.find(" = ") != std::string::npos) all += line.substr(2) + "\n";
  }
  const Settings settings = parse_settings(all, "study.toml");
  EXPECT_EQ(settings.identity.name_pattern, "{subject}_{visit}");
  EXPECT_EQ(settings.review.session_minutes, Settings{}.review.session_minutes);
}

TEST(SettingsFile, NeverGuessesTheEncodingOfAValue) {
  EXPECT_EQ(parse_settings("# caf\xe9\nexport.study_id = 'É'", "study.toml").exports.study_id, "É");
  EXPECT_EQ(refusal_of("\nexport.study_id = '\xc9'"),
            "/s/study.toml:2: this line is not UTF-8. Save the file as UTF-8.");
}

TEST(SettingsFile, RefusesWithTheLineAndTheCause) {
  EXPECT_EQ(refusal_of("\n[scan]\njob = 2"),
            "/s/study.toml:3: unknown key scan.job. Known here: jobs, settle_seconds, wait_seconds and "
            "poll_seconds.");
  EXPECT_EQ(refusal_of("name-pattern = 'x'"),
            "/s/study.toml:1: unknown key name-pattern. Write it as identity.name_pattern, above any [table] "
            "line.");
  EXPECT_EQ(refusal_of("scan.jobs = '2'"),
            "/s/study.toml:1: scan.jobs must be a whole number from 0 to 1024.");
  EXPECT_EQ(refusal_of("group_access = 'yes'"),
            "/s/study.toml:1: group_access must be true or false, without quotes.");
  for (const char* bad :
       {"scan.jobs = -1", "scan.jobs = 1.5", "scan.wait_seconds = nan", "scan = 1", "[scanner]",
        "alerts.command = 'mail -s x'", "alerts.command = [1]", "identity.date_order = 'ymd'",
        "alerts.alert_at = 3", "export.events = ['a']", "review.address = localhost"}) {
    EXPECT_THAT(refusal_of(bad), testing::StartsWith("/s/study.toml:1: ")) << bad;
  }
}

}  // namespace
}  // namespace formtally
