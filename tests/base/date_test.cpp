#include "base/date.h"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace formtally {
namespace {

TEST(Date, EverySpellingGivesOneDay) {
  for (const char* text :
       {"2024-03-25", "2024/3/25", "20240325", "25032024", "25.3.2024", "3/25/24", "25-Mar-2024", "25MAR24",
        "Monday, March 25th, 2024", "25. März 2024", "25 de marzo de 2024", "2024年3月25日",
        "2024-03-25T10:30:00+01:00", "3/25/2024 9:05 PM", "25MAR2024:10:30:00", "2024 Mar 25"}) {
    EXPECT_EQ(parse_date(text).iso, "2024-03-25") << text;
  }
}

TEST(Date, AnAmbiguousOneIsRefusedUnlessTheOrderIsKnown) {
  EXPECT_EQ(parse_date("03/04/2024").problem, "\"03/04/2024\" may be 3 April or 4 March");
  EXPECT_TRUE(parse_date("03/04/2024").ambiguous);
  EXPECT_EQ(parse_date("03/04/2024", DateOrder::day_first).iso, "2024-04-03");
  EXPECT_EQ(parse_date("03/04/2024", DateOrder::month_first).iso, "2024-03-04");
  EXPECT_EQ(parse_date("04/04/2024").iso, "2024-04-04");
  EXPECT_FALSE(parse_date("25/03/2024", DateOrder::month_first));
}

TEST(Date, WhatIsNoDayIsRefused) {
  for (const char* text :
       {"", "2023-02-29", "March 2024", "45376", "5 Jui 2024", "1/2/345", "week 4", "99999999999/1/1"}) {
    EXPECT_FALSE(parse_date(text)) << text;
    EXPECT_FALSE(parse_date(text).problem.empty()) << text;
  }
}

TEST(Date, AColumnMayProveItsOrder) {
  EXPECT_EQ(date_order_of({"03/04/2024", "25/04/2024", ""}), DateOrder::day_first);
  EXPECT_EQ(date_order_of({"03/04/2024", "2024-04-25"}), DateOrder::unknown);
  EXPECT_EQ(date_order_of({"04/25/2024", "25/04/2024"}), DateOrder::unknown);
}

TEST(Date, SpansAreCounted) {
  EXPECT_EQ(days_between("2024-02-28", "2024-03-01"), 2);
  EXPECT_EQ(months_between("1990-01-01", "1991-01-16"), 12);
  EXPECT_EQ(months_between("1990-01-01", "1991-01-17"), 13);
  EXPECT_EQ(months_between("1990-01-31", "1990-03-01"), 1);
  EXPECT_EQ(months_between("", "1990-03-01"), std::nullopt);
}

TEST(Date, NumbersAreReadRightlyOrNotAtAll) {
  EXPECT_TRUE(rc::check([](const std::string& noise) {
    const int year = *rc::gen::inRange(1900, 2100);
    const int month = *rc::gen::inRange(1, 13);
    const int day = *rc::gen::inRange(1, 29);
    const ParsedDate date = parse_date(fmt::format("{}/{}/{}", month, day, year));
    RC_ASSERT(date.ambiguous == (day <= 12 && day != month));
    RC_ASSERT(date.ambiguous || date.iso == fmt::format("{}-{:02}-{:02}", year, month, day));
    RC_ASSERT(parse_date(noise).iso.empty() != parse_date(noise).problem.empty());
  }));
}

}  // namespace
}  // namespace formtally
