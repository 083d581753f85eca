#include "reconcile/conclude.h"

#include <gmock/gmock.h>

#include "reconcile/paper_stack.h"

namespace formtally {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> kinds_of(const std::vector<Flag>& flags) {
  std::vector<std::string> kinds;
  kinds.reserve(flags.size());
  for (const Flag& flag : flags) kinds.push_back(flag.kind);
  return kinds;
}

// A printing with ten items on its first page and the rest on its second, and someone who answers 0.
class Concluding : public testing::Test {
 protected:
  Concluding() { print("qids-sr16-plain"); }

  void print(const std::string& template_id) {
    layout = {.id = "main", .template_id = template_id, .pages = {{}, {}}};
    answers.clear();
    for (const ItemSpec& item : catalog().instrument_of(template_id).items) {
      ItemPlace place{.id = item.id};
      for (const std::string& value : item.values) place.options.push_back({value});
      layout.pages[answers.size() < 10 ? 0 : 1].items.push_back(place);
      answers[item.id] = "0";
    }
  }

  PageReading reading_of(const StoredPage& page) const {
    PageReading reading = page.reading;
    if (reading.layout_page == 0) reading.fields = fields;
    for (const ItemPlace& item : layout.pages[reading.layout_page].items) {
      const auto& source = page.same_as && on_second_scan.contains(item.id) ? on_second_scan : answers;
      reading.marks.items.push_back({.id = item.id});
      if (!source.contains(item.id)) continue;
      reading.marks.items.back().marks.push_back({.shape = MarkShape::ring,
                                                  .value = source.at(item.id),
                                                  .extent = {0, 0, 6, 6},
                                                  .length = 18,
                                                  .density = 1,
                                                  .darkness = 200});
    }
    return reading;
  }

  // The last form of the stack.
  MachineForm form_of(const std::string& text) const {
    const Stack stack = stack_written(text);
    const LayoutsById layouts = {{"main", layout}};
    const IdRules ids(settings, roster.empty() ? Roster() : Roster::parse(roster, "roster.csv", settings));
    return conclude(stack, group_pages(stack, layouts, ids).groups.back(),
                    [this](const StoredPage& page) { return reading_of(page); }, {catalog(), layouts, ids});
  }

  static std::string flagged_items(const MachineForm& form) {
    std::vector<std::string> words;
    for (const ItemSpec& item : catalog().instrument_of(form.template_id).items) {
      const Answer& answer = form.items.at(item.id);
      if (answer.state == ItemState::flagged)
        words.push_back(fmt::format("{}:{}", item.id, fmt::join(kinds_of(answer.flags), "+")));
    }
    return fmt::format("{}", fmt::join(words, " "));
  }

  static const Catalog& catalog() {
    static const Catalog loaded = Catalog::load();
    return loaded;
  }

  Layout layout;
  std::map<std::string, std::string> answers;
  std::map<std::string, std::string> on_second_scan;
  std::vector<FieldReading> fields;
  IdentitySettings settings;
  std::string roster;
};

TEST_F(Concluding, ASoundFormHasNoFlag) {
  answers.erase("7");
  answers["8"] = "2";
  const MachineForm form = form_of("A1 A2");
  EXPECT_EQ(flagged_items(form), "");
  EXPECT_THAT(form.flags, IsEmpty());
  EXPECT_EQ(form.items.at("7").state, ItemState::blank);
  EXPECT_THAT(form.items.at("8").values, ElementsAre("2"));
}

TEST_F(Concluding, EmptyItemsAndContradictionsAreFlagged) {
  for (const char* id : {"3", "6", "7"}) answers.erase(id);
  answers["8"] = answers["9"] = "1";
  EXPECT_EQ(flagged_items(form_of("A1 A2")),
            "3:unanswered 6:unanswered 7:unanswered 8:contradictory 9:contradictory");
}

TEST_F(Concluding, OptionalItemsMayBeEmpty) {
  print("ids-sr30");
  answers.erase("9A");
  answers.erase("9B");
  EXPECT_EQ(flagged_items(form_of("A1 A2")), "");
}

TEST_F(Concluding, AnItemIsMissingWithAnyOfItsOptions) {
  ItemPlace& broken = layout.pages[0].items.back();
  layout.pages[1].items.push_back({.id = broken.id, .options = {broken.options.back()}});
  broken.options.pop_back();
  const MachineForm form = form_of("A1");
  EXPECT_THAT(flagged_items(form), testing::StartsWith("10:missing_page 11:missing_page"));
  EXPECT_THAT(form.items.at("10").values, IsEmpty());
  EXPECT_THAT(form.items.at("16").flags[0].reason, HasSubstr("Page 2 of the form is missing"));
}

TEST_F(Concluding, ADoubtfulPageGivesOnlySuggestions) {
  const MachineForm form = form_of("one.png A1# two.png B2");
  EXPECT_THAT(flagged_items(form), testing::StartsWith("11:doubtful_page"));
  EXPECT_THAT(form.items.at("12").suggestion, ElementsAre("0"));
  ASSERT_THAT(kinds_of(form.flags), ElementsAre("doubtful_page"));
  EXPECT_THAT(form.flags[0].reason, HasSubstr("page 1 of two.png"));
}

TEST_F(Concluding, AnUnfilledFormYieldsNoValues) {
  answers.clear();
  const MachineForm form = form_of("A1 A2");
  EXPECT_THAT(kinds_of(form.flags), ElementsAre("unfilled"));
  for (const auto& [id, answer] : form.items)
    EXPECT_THAT(kinds_of(answer.flags), ElementsAre("unanswered")) << id;
}

TEST_F(Concluding, NotPerformedIsBelievedOnlyOfAnEmptyForm) {
  print("ids-sr30");
  fields = {{.name = "not_performed", .filled = true, .value = "true"}};
  EXPECT_FALSE(form_of("A1 A2").not_performed);
  EXPECT_THAT(kinds_of(form_of("A1 A2").flags), ElementsAre("marked_not_performed"));
  answers = {{"18", "2"}};
  EXPECT_EQ(flagged_items(form_of("A1 A2")), "18:marked_not_performed");
  const MachineForm first_page_only = form_of("A1");
  EXPECT_TRUE(first_page_only.not_performed);
  EXPECT_EQ(flagged_items(first_page_only), "");
  EXPECT_THAT(first_page_only.flags, IsEmpty());
}

TEST_F(Concluding, SecondScansAreFlaggedAndCompared) {
  EXPECT_THAT(kinds_of(form_of("A1 A2 A1 A2").flags), ElementsAre("rescan"));
  on_second_scan["12"] = "1";
  const MachineForm form = form_of("A1 A2 A2");
  EXPECT_THAT(kinds_of(form.flags), ElementsAre("fed_twice"));
  EXPECT_EQ(flagged_items(form), "12:scans_differ");
}

TEST_F(Concluding, TheRosterGivesItsSpellingAndTheVisitsDate) {
  settings.name_pattern = "{subject}_{visit}";
  roster = "subject,visit,date\nS1,Week 4,5 Mar 2024\n";
  const MachineForm form = form_of("s1_week4.pdf A1 A2");
  EXPECT_EQ(form.subject + "," + form.visit + "," + form.date, "S1,Week 4,2024-03-05");
  EXPECT_THAT(form.flags, IsEmpty());
  fields = {{.name = "date_completed", .filled = true, .suggestion = "2024-03-07"}};
  EXPECT_EQ(form_of("s1_week4.pdf A1 A2").date, "");
  fields[0].value = "2024-03-07";
  EXPECT_EQ(form_of("s1_week4.pdf A1 A2").date, "2024-03-07");
}

TEST_F(Concluding, IdsThatAreMissingOrUnknownAreFlagged) {
  settings.name_pattern = "{subject}_{visit}";
  roster = "subject,visit\n7,week0\n";
  EXPECT_THAT(
      form_of("scan.pdf A1 A2").flags,
      ElementsAre(Flag{
          "missing_subject",
          "Nothing says whose form this is. The name \"scan\" does not fit the pattern {subject}_{visit}."}));
  EXPECT_THAT(form_of("007_week0.pdf A1 A2").flags,
              ElementsAre(Flag{
                  "unknown_subject",
                  "007 is not on the roster. It lists 7; a spreadsheet may have dropped leading zeros."}));
  EXPECT_THAT(kinds_of(form_of("7_week9.pdf A1 A2").flags), ElementsAre("unknown_visit"));
}

TEST_F(Concluding, SourcesThatDisagreeLeaveNoSubject) {
  const MachineForm form = form_of("B0 A1# A2");
  EXPECT_EQ(form.subject, "");
  EXPECT_THAT(form.flags,
              ElementsAre(Flag{"identity_conflict",
                               "The subject is in dispute: the cover sheet says B and a barcode says A."}));
}

}  // namespace
}  // namespace formtally
