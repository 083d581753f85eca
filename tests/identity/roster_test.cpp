#include "identity/roster.h"

#include <gmock/gmock.h>

#include "base/error.h"

namespace formtally {
namespace {

std::string roster_refusal(std::string_view text) {
  try {
    Roster::parse(text, "r.csv", {});
  } catch (const UsageError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Roster, IsReadAsASpreadsheetSavesIt) {
  const Roster roster = Roster::parse(
      "Site 4;;;;;\r\n\r\nSubject ID;Visit;Visit date;DOB;GUID;Arm\r\n"
      "007;Week 0;03/04/2024;5-Mar-58;NDAR_X;caf\xE9\r\n007;Week 4;25/04/2024;;;b\r\n008;Week 0;n/a;;;\r\n",
      "r.csv", {});
  ASSERT_EQ(roster.rows().size(), 3U);
  EXPECT_EQ(roster.rows()[0].date, "2024-04-03");
  EXPECT_EQ(roster.rows()[0].columns.at("arm"), "café");
  EXPECT_EQ(roster.rows()[2].date, "");
  const RosterRow later = roster.find("007", "week_4").value_or(RosterRow{});
  EXPECT_EQ(later.date, "2024-04-25");
  EXPECT_EQ(later.birth_date, "1958-03-05");
  EXPECT_EQ(later.subject_key, "NDAR_X");
  EXPECT_FALSE(roster.find("7", "Week 0"));
}

TEST(Roster, AmbiguousDatesNeedTheirOrder) {
  const std::string text = "subject,date\nS1,03/04/2024\n";
  EXPECT_EQ(roster_refusal(text),
            "r.csv: line 2: \"03/04/2024\" may be 3 April or 4 March. Write dates as YYYY-MM-DD, or set "
            "date_order to "
            "\"dmy\" or \"mdy\" under [identity] in study.toml.");
  EXPECT_EQ(Roster::parse(text, "r.csv", {.date_order = "mdy"}).rows()[0].date, "2024-03-04");
}

TEST(Roster, FaultsAreNamed) {
  using testing::HasSubstr;
  EXPECT_THAT(roster_refusal("name,visit\nx,1\n"),
              HasSubstr("no column is headed \"subject\"; the columns are name and visit"));
  EXPECT_THAT(roster_refusal("subject,visit\n"), HasSubstr("lists no subject"));
  EXPECT_THAT(roster_refusal("subject,visit\n,1\n"), HasSubstr("line 2: the subject is empty"));
  EXPECT_THAT(roster_refusal("subject\n1.23E+11\n"), HasSubstr("shortened the id"));
  EXPECT_THAT(roster_refusal("subject\nM\xFCller\n"), HasSubstr("does not say its encoding"));
  EXPECT_THAT(roster_refusal("subject,date,Date\nS1,,\n"), HasSubstr("two columns"));
  EXPECT_THAT(roster_refusal("subject,visit,date\nS1,a,2024-01-01\nS1,A,2024-01-02\n"),
              HasSubstr("lines 2 and 3 are about one visit but differ in the date"));
  EXPECT_THAT(roster_refusal("subject,visit,sex\nS1,a,F\nS1,b,M\n"),
              HasSubstr("one subject but differ in the sex"));
}

}  // namespace
}  // namespace formtally
