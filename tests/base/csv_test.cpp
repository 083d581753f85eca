#include "base/csv.h"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "base/error.h"
#include "base/text.h"

namespace formtally {
namespace {

using Cells = std::vector<std::string>;

TEST(Csv, EveryWayOfSavingGivesOneTable) {
  for (const std::string_view text : {
           "id,note\n007,\"a, b\"\n008,\n",
           "\uFEFFid;note\r\n007;a, b\r\n008",
           "id\tnote\r007\ta, b\r008\t\r",
           "```csv\nid;note\n007;a, b\n008;\n```\n",
           "sep=|\nid|note\n007|a, b\n008|\n",
           "Site 4, spring list;\n;\nid;note\n007;a, b\n\n;\nid;note\n008;\n# end\n",
           " id , note \n=\"007\", \"a, b\" \n\"=\"\"008\"\"\",,,\n",
       }) {
    const CsvTable table = read_csv(text, "f");
    EXPECT_EQ(table.header, (Cells{"id", "note"})) << text;
    ASSERT_EQ(table.rows.size(), 2U) << text;
    EXPECT_EQ(table.rows[0].cells, (Cells{"007", "a, b"})) << text;
    EXPECT_EQ(table.rows[1].cells, (Cells{"008", ""})) << text;
  }
}

TEST(Csv, TheCallerMayTellTheHeaderFromAWideTitle) {
  const auto has_id = [](const Cells& cells) { return heading_key(cells[0]) == "subjectid"; };
  const CsvTable table = read_csv("Printed,May\nSubject ID,note\n1,\"two\nlines\"\n2,x\n", "f", {"", has_id});
  ASSERT_EQ(table.rows.size(), 2U);
  EXPECT_EQ(table.rows[1].line, 5);
}

TEST(Csv, FaultsAreNamedByLine) {
  const auto refused = [](const std::string& part) {
    return testing::ThrowsMessage<UsageError>(testing::HasSubstr(part));
  };
  EXPECT_THAT([] { read_csv("a,b\n1,\"x\n2,y\n", "f"); }, refused("f: line 2 opens a quotation mark"));
  EXPECT_THAT([] { read_csv("a,b\n1,\"x\n2,\"y\"\n", "f"); }, refused("f: line 2 opens a quotation mark"));
  EXPECT_THAT([] { read_csv("a,b\n1,2\n1,2,3\n", "f"); }, refused("f: line 3 has more cells"));
  EXPECT_THAT([] { read_csv("\n\n", "f"); }, refused("f: the file is empty"));
}

TEST(Csv, WhatIsWrittenIsReadBack) {
  EXPECT_TRUE(rc::check([] {
    const auto cell = rc::gen::container<std::string>(rc::gen::elementOf(std::string("a1 ,;|\t\"\n")));
    const Cells row = {"x" + *cell + "x", "y" + *cell + "y"};
    const auto known = [](const Cells& cells) { return cells[0] == "one"; };
    RC_ASSERT(read_csv(csv_line({"one", "two"}) + csv_line(row), "f", {"", known}).rows.at(0).cells == row);
  }));
}

TEST(Csv, AnyBytesGiveAnEvenTableOrARefusal) {
  EXPECT_TRUE(rc::check([] {
    const auto bytes =
        *rc::gen::container<std::string>(rc::gen::elementOf(std::string("sep=,;\"\n\r#\xFF\xFE\0 ", 14)));
    try {
      const CsvTable table = read_csv(bytes, "f");
      for (const CsvRow& row : table.rows) RC_ASSERT(row.cells.size() == table.header.size());
    } catch (const UsageError& error) {
      RC_ASSERT(std::string_view(error.what()).starts_with("f: "));
    }
  }));
}

TEST(Csv, FormulasStayText) {
  EXPECT_EQ(spreadsheet_safe("=1+1"), "'=1+1");
  EXPECT_EQ(spreadsheet_safe(" @x"), "' @x");
  EXPECT_EQ(spreadsheet_safe("S-1"), "S-1");
}

}  // namespace
}  // namespace formtally
