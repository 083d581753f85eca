#include "identity/id_rules.h"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "base/error.h"
#include "base/text.h"
#include "identity/cover_code.h"
#include "identity/label_text.h"
#include "identity/name_pattern.h"

namespace formtally {
namespace {

using testing::HasSubstr;

std::string in_brief(const std::vector<Sighting>& sightings) {
  std::string text;
  for (const Sighting& seen : sightings)
    text += "[" + seen.subject + "," + seen.visit + "," + seen.date + "]";
  return text;
}

// What is made of a page, or why nothing is.
std::string ids_from(const IdentitySettings& settings, const std::string& path,
                     const std::string& barcode = "") {
  StoredPage page{.path = path};
  if (!barcode.empty()) page.reading.sightings = {{IdSource::barcode, barcode}};
  const PageIds ids = IdRules(settings).ids_of(page);
  return ids.sightings.empty() ? ids.problem : in_brief(ids.sightings);
}

TEST(NamePattern, MatchesTheEndOfThePathWithoutItsExtension) {
  EXPECT_EQ(ids_from({"{subject}_{visit}"}, "/in/box.4/007_week4.TIFF"), "[007,week4,]");
  EXPECT_EQ(ids_from({"{subject}/{visit}-P{page}"}, "/in/S1/week-4-p2.jpg"), "[S1,week-4,]");
  EXPECT_EQ(ids_from({"{subject}_{date}*"}, "/in/S1_2024-03-25 copy.pdf"), "[S1,,2024-03-25]");
  EXPECT_EQ(ids_from({"{subject}"}, "/in/M\xFCller.pdf"), "[M\\xFCller,,]");
}

TEST(NamePattern, ANameThatFitsInTwoWaysIsNotGuessedAt) {
  EXPECT_THAT(ids_from({"{subject}_{visit}"}, "S1_week_4.pdf"), HasSubstr("in several ways"));
  EXPECT_EQ(ids_from({"{subject}_{visit}", "S[0-9]+"}, "S1_week_4.pdf"), "[S1,week_4,]");
  EXPECT_THAT(ids_from({"{subject}_{visit}", "S[0-9]+"}, "scan_4.pdf"), HasSubstr("does not fit"));
}

TEST(NamePattern, FaultyOnesAreRefused) {
  for (const char* pattern : {"{subjet}", "{subject", "a}", "{subject}{subject}", "scan*", "{subject}.pdf"}) {
    EXPECT_THROW(check_name_pattern(pattern), UsageError) << pattern;
  }
  EXPECT_THROW(IdRules({.id_pattern = "S["}), UsageError);
}

TEST(NamePattern, ANameMadeFromItGivesItsPartsBack) {
  EXPECT_TRUE(rc::check([] {
    const auto part =
        rc::gen::nonEmpty(rc::gen::container<std::string>(rc::gen::elementOf(std::string("aZ09-."))));
    const std::string subject = *part;
    const std::string visit = *part;
    RC_ASSERT(in_brief(NamePattern("{subject}_{visit}").match(subject + "_" + visit)) ==
              "[" + subject + "," + visit + ",]");
  }));
}

TEST(Barcode, HoldsAnIdOrANameByThePattern) {
  EXPECT_EQ(ids_from({}, "scan.pdf", "0042"), "[0042,,]");
  EXPECT_EQ(ids_from({"{subject}_{visit}"}, "scan.pdf", "S1_week4"), "[S1,week4,]");
  EXPECT_THAT(ids_from({.id_pattern = "S[0-9]+"}, "scan.pdf", "BOX-12"),
              HasSubstr("not an id of this study"));
}

TEST(CoverCode, CarriesAnyText) {
  const Sighting whose{IdSource::cover, "Søren/%41", "第 1 回", "2024-03-05"};
  EXPECT_EQ(in_brief({read_cover_code(cover_code(whose)).value_or(Sighting{})}), in_brief({whose}));
  EXPECT_EQ(cover_code({IdSource::cover, "S1", "week 4"}), "formtally-cover:S1/week%204/");
  EXPECT_FALSE(read_cover_code("S1/week4/"));
}

std::string on_label(const std::string& id_pattern, const std::string& text, double confidence = 1) {
  std::vector<LabelLine> lines;
  for (const std::string& line : split(text, '\n')) {
    lines.emplace_back();
    for (const std::string& word : split(line, ' ')) lines.back().push_back({word, confidence});
  }
  return in_brief(ids_on_label(lines, IdRules({.id_pattern = id_pattern})));
}

TEST(Label, GivesTheIdAndWhatIsCaptioned) {
  EXPECT_EQ(on_label("S[0-9]{4}", "Subject:S1001,\nVisit: Week 4 Date: 5 Mar 2024\nDOB 1 Jan 1970"),
            "[S1001,Week 4,5 Mar 2024]");
  EXPECT_EQ(on_label("[0-9]{4}", "ID 0042\nDate of birth: 1 Jan 1970"), "[0042,,]");
}

TEST(Label, LookAlikesAreExchangedOnlyWhereOneChoiceFits) {
  EXPECT_EQ(on_label("S[0-9]{4}", "$10O1"), "[S1001,,]");
  EXPECT_EQ(on_label("S[0-9]{4}", "SOIlS"), "");
  EXPECT_EQ(on_label("S[0-9]{4}", "S1001", 0.1), "");
  EXPECT_EQ(on_label("AB-[0-9]+", "Site - AB - 12"), "[AB-12,,]");
}

}  // namespace
}  // namespace formtally
