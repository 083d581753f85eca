#include "export/table.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "base/error.h"
#include "base/text.h"
#include "export/csv_writer.h"
#include "export/html.h"
#include "export/stat_writer.h"

namespace formtally {
namespace {

Table one_cell_table(const std::string& text, ColumnType type = ColumnType::text) {
  return {"T", "", 1, {{"a", "", type, [text](size_t) { return Cell{text}; }}}};
}

TEST(ColumnNames, ArePlainWords) {
  ColumnNames names;
  EXPECT_EQ(names.claim("ids 9A"), "ids_9a");
  EXPECT_EQ(names.claim("Ward survey (2) -- b?"), "ward_survey_2_b");
  EXPECT_EQ(names.claim("2024 q"), "v2024_q");
}

RC_GTEST_PROP(ColumnNames, AreDistinctAndFitEveryFormat, (const std::vector<std::string>& words)) {
  ColumnNames names;
  std::set<std::string> seen;
  for (const std::string& word : words) {
    for (const std::string& name : {names.claim(word), names.claim(word)}) {
      RC_ASSERT(seen.insert(name).second);
      RC_ASSERT(testing::Matches(testing::MatchesRegex("[a-z]([a-z0-9_]{0,24}[a-z0-9])?"))(name));
    }
  }
}

TEST(ColumnNames, ALongOneDoesNotDependOnItsNeighbours) {
  ColumnNames alone;
  ColumnNames crowded;
  crowded.claim("a very long name of a questionnaire 1");
  EXPECT_EQ(crowded.claim("a very long name of a questionnaire 2"),
            alone.claim("a very long name of a questionnaire 2"));
}

TEST(CutToBytes, NeverSplitsACharacter) {
  EXPECT_EQ(cut_to_bytes("aé€", 6), "aé€");
  EXPECT_EQ(cut_to_bytes("aé€", 5), "aé");
  EXPECT_EQ(cut_to_bytes("aé€", 2), "a");
}

TEST(CsvWriter, GuardsTextButNotNumbers) {
  EXPECT_EQ(write_csv(one_cell_table("-1")).bytes, "a\r\n'-1\r\n");
  EXPECT_EQ(write_csv(one_cell_table("-1")).guarded_cells, 1);
  EXPECT_EQ(write_csv(one_cell_table("-1", ColumnType::integer)).bytes, "a\r\n-1\r\n");
}

TEST(CsvWriter, MarksUnicodeOnlyWhereExcelNeedsIt) {
  EXPECT_EQ(write_csv(one_cell_table("e")).bytes, "a\r\ne\r\n");
  EXPECT_EQ(write_csv(one_cell_table("é")).bytes, "\uFEFFa\r\né\r\n");
}

TEST(StatWriter, RefusesTextThatItWouldHaveToCut) {
  EXPECT_THAT(write_stat_file(one_cell_table(std::string(200, 'x')), StatFormat::xpt),
              testing::HasSubstr(std::string(200, 'x')));
  EXPECT_THAT([] { write_stat_file(one_cell_table(std::string(201, 'x')), StatFormat::xpt); },
              testing::ThrowsMessage<UsageError>(testing::HasSubstr("201 bytes, and xpt takes 200 at most")));
}

RC_GTEST_PROP(Html, TextNeverBecomesMarkup, (const std::string& text)) {
  const std::string filled = html("{}", text).text;
  RC_ASSERT(filled.find_first_of("<>\"'") == std::string::npos);
  RC_ASSERT(is_utf8(filled));
}

TEST(Html, MarkupAndNumbersPassAsTheyAre) {
  EXPECT_EQ(html("<p>{} {:.1f} {}", html("<b>{}</b>", "a&b"), 0.26, 3).text, "<p><b>a&#38;b</b> 0.3 3");
}

}  // namespace
}  // namespace formtally
