#include <gmock/gmock.h>

#include "base/error.h"
#include "base/files.h"
#include "form/instrument.h"

namespace formtally {
namespace {

constexpr std::string_view kSoundInstrument = R"({
  "id": "mood-3", "name": "Mood", "values": [0, 1, 2],
  "items": [{"id": "1", "label": "Low"}, {"id": "2", "label": "High", "sdtm_code": "M2", "sdtm_name": "High"},
            {"id": "3", "label": "Ward", "values": ["a", "b"], "value_labels": ["East", "West"]}],
  "pairs": [["1", "2"]], "safety_item": "1", "remission_at_most": 1,
  "domains": [{"id": "mood", "label": "Mood", "items": ["1", "2"]}],
  "bands": [{"name": "well", "from": 0, "to": 1}, {"name": "ill", "from": 2, "to": 2}]
})";

Instrument load_edited(const std::string& before, const std::string& after) {
  std::string text(kSoundInstrument);
  text.replace(text.find(before), before.size(), after);
  const TempFolder folder;
  write_file(folder.path() / "mood.json", text);
  return load_instrument(folder.path() / "mood.json");
}

TEST(InstrumentFile, ItemsShareTheValuesAtTheTopUnlessTheyHaveTheirOwn) {
  const Instrument mood = load_edited("", "");
  EXPECT_THAT(mood.find("2")->values, testing::ElementsAre("0", "1", "2"));
  EXPECT_THAT(mood.find("3")->value_labels, testing::ElementsAre("East", "West"));
  EXPECT_EQ(mood.partner("2")->id, "1");
  EXPECT_TRUE(mood.scores("2"));
  EXPECT_FALSE(mood.scores("3"));
}

TEST(InstrumentFile, AFaultIsRefusedWithTheFileTheKeyAndTheCause) {
  const std::vector<std::array<std::string, 3>> faults = {
      {R"("id": "2")", R"("id": "1")", R"(items[1].id: "1" is used twice)"},
      {"[0, 1, 2]", "[]", "values: is empty"},
      {R"("East", )", "", "items[2].value_labels: has 1 labels for 2 values"},
      {R"("M2")", R"("MOODHIGH2")", "items[1].sdtm_code: SDTM allows 8 characters at most"},
      {R"([["1", "2"]])", R"([["1"]])", "pairs[0]: must name two items"},
      {R"([["1", "2"]])", R"([["1", "4"]])", R"(pairs[0][1]: "4" is not the id of an item)"},
      {R"("safety_item": "1")", R"("safety_item": "3")", "safety_item: item 3 cannot be scored"},
      {R"("items": ["1", "2"])", R"("items": ["1", "3"])", "domains[0].items[1]: item 3 cannot be scored"},
      {R"("items": ["1", "2"])", R"("items": ["1", "1"])", R"(domains[0].items[1]: "1" is used twice)"},
      {R"("Low")", R"("Low", "optional": true)", "domains[0].items[0]: item 1 is optional"},
      {R"("from": 2)", R"("from": 1)", "bands[1].from: must be 2"},
      {R"("to": 2)", R"("to": 3)", "bands[1].to: must be from 2 to the highest total, 2"},
      {"[0, 1, 2]", "[0, 1, 2, 3]", "bands: end at 2, but the total can reach 3"},
      {R"("remission_at_most": 1)", R"("remission_at_most": 9)", "remission_at_most: must be from 0 to 2"},
      {R"("bands")", R"("band")", "band"},
  };
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { load_edited(fault[0], fault[1]); },
                testing::ThrowsMessage<UsageError>(
                    testing::AllOf(testing::HasSubstr("mood.json: "), testing::HasSubstr(fault[2]))));
  }
}

}  // namespace
}  // namespace formtally
