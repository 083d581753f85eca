#include "learn/headings.h"

#include <gmock/gmock.h>

#include "base/text.h"
#include "learn/checks.h"
#include "learn/learn.h"
#include "learn/phrase.h"

// Pages here are only words, as OCR might have read them.

namespace formtally {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// A line every 5 mm and a letter every 2; leading spaces indent.
PrintedPage page_of_words(const std::vector<std::string>& texts) {
  PrintedPage page{.width = 210, .height = 297, .shapes = {.cap_height = 2.5}};
  for (const std::string& text : texts) {
    TextLine line{.baseline = 10 + 5 * double(page.lines.size())};
    double x = 20;
    for (const std::string& word : split(text, ' ')) {
      const Box at{x, line.baseline - 2.5, 2 * double(word.size()), 3};
      if (!word.empty()) line.words.push_back({word, at});
      line.at = united(line.at, at);
      x = at.right() + 2;
    }
    page.lines.push_back(line);
  }
  return page;
}

PrintedPage page_of_items(const std::vector<std::string>& headings, const std::string& title = "Form") {
  std::vector<std::string> texts{title};
  for (const std::string& heading : headings) {
    texts.insert(texts.end(), {heading, "  0 None", "  1 A little", "  2 A lot", "  3 Always"});
  }
  return page_of_words(texts);
}

const Catalog& built_in() {
  static const Catalog catalog = Catalog::load();
  return catalog;
}

std::vector<std::string> problems_of_order(const PrintedPage& page) {
  return order_problems(fit_variant(built_in().template_of("qids-sr16-plain"), built_in(), {&page}), {&page});
}

bool holds(const std::string& read, const std::string& phrase) {
  return Passage(page_of_words({read}).lines[0].words).find(phrase).has_value();
}

TEST(Phrases, SurviveMisreadLettersButNotOtherNumbers) {
  EXPECT_TRUE(holds("2, S|eep durlng thenight:", "Sleep during the night"));
  EXPECT_TRUE(holds("Enter score on ltem 1O", "item 10"));
  EXPECT_FALSE(holds("Enter score on item 11", "item 10"));
  EXPECT_FALSE(holds("Enter score on item 15", "item 5"));
  EXPECT_FALSE(holds("it happened again", "gain"));
  EXPECT_FALSE(holds("5. Feeling anxious", "Feeling sad"));
}

TEST(HeadingsOfAPage, AreFoundThroughMisreadOrMissingNumbers) {
  const PrintedPage page = page_of_items({"10. Concentration/Decision making:", "1L View of Myself:",
                                          "Thoughts of death or suicide", "13,General lnterest"});
  EXPECT_THAT(claim_of(page, built_in()).items, ElementsAre("10", "11", "12", "13"));
  EXPECT_THAT(problems_of_order(page), IsEmpty());
}

TEST(HeadingsOfAPage, MayHaveAnArticleAfterAMisreadNumber) {
  const PrintedPage page = page_of_items(
      {"9B. Is your mood variation", "40. The Quality of Your Mood:", "11. Decreased Appetite"});
  EXPECT_THAT(claim_of(page, built_in()).items, ElementsAre("9B", "10", "11"));
}

TEST(HeadingsOfAPage, ACircledOptionIsNone) {
  const PrintedPage page =
      page_of_words({"6. Decreased appetite", "  0 None", "  1 A little", "  2 A lot", "  (3) Stop early",
                     "7. Increased appetite", "  0 None", "  1 A little", "  2 A lot", "  3 Always"});
  EXPECT_THAT(claim_of(page, built_in()).items, ElementsAre("6", "7"));
}

TEST(HeadingsOfAPage, AnOptionCarriedOverFromThePageBeforeIsNone) {
  const PrintedPage page = page_of_words({"  3. Stop early", "6. Decreased appetite", "  0 None",
                                          "  1 A little", "  2 A lot", "  3 Always", "7. Increased appetite",
                                          "  0 None", "  1 A little", "  2 A lot", "  3 Always"});
  EXPECT_THAT(claim_of(page, built_in()).items, ElementsAre("6", "7"));
}

TEST(HeadingsOfAPage, SwappedHalvesOfAPairAreOutOfOrder) {
  const PrintedPage page = page_of_items(
      {"5. Feeling sad", "6. Increased appetite", "7. Decreased appetite", "8. Decreased weight"});
  EXPECT_THAT(problems_of_order(page),
              testing::Contains("Item 7 is out of order: it does not follow item 6."));
}

TEST(HeadingsOfAPage, AnItemAfterTheLastMakesItAnotherQuestionnaire) {
  const PrintedPage page =
      page_of_items({"15. Feeling slowed down", "16. Feeling restless", "17. Feeling cross"});
  EXPECT_THAT(problems_of_order(page), ElementsAre(HasSubstr("Item 16 should be the last")));
}

TEST(HeadingsOfAPage, RowsOfAScoringBlockAreNone) {
  const PrintedPage page = page_of_words(
      {"1. Falling asleep and waking", "2. Restless at night", "3. Early waking", "4. Hours", "5. Sum"});
  EXPECT_THAT(claim_of(page, built_in()).items, IsEmpty());
}

TEST(ClaimOfAPage, TheTitleTellsVariantsWithTheSameItemsApart) {
  const auto claimed = [](const std::string& title) {
    return claim_of(page_of_items({"1. Falling asleep", "2. Sleep during the night"}, title), built_in())
        .templates.at(0);
  };
  const std::string inventory = "Inventory of Depressive Symptomatology";
  EXPECT_EQ(claimed("Quick " + inventory), "qids-sr16-plain");
  EXPECT_EQ(claimed("Quick " + inventory + " - Self-Report (QlDS-SR)"), "qids-sr16-rush2003");
  EXPECT_EQ(claimed("Quick " + inventory + " (Self-Report)"), "qids-sr16-epi0905");
  EXPECT_EQ(claimed(inventory + " (Self-Report)"), "ids-sr30");
  EXPECT_EQ(claimed("Self-Report-QIDS"), "qids-sr16-clinic");
}

TEST(ClaimOfAPage, ATitleMayBePartedAtItsDash) {
  PrintedPage page = page_of_items({"1. Falling asleep", "2. Sleep during the night"},
                                   "Quick Inventory of Depressive Symptomatology");
  TextLine rest = page_of_words({"Self-Report (QIDS-SR)"}).lines[0];
  rest.at.x = page.lines[0].at.right() + 5;
  page.lines.push_back(rest);
  EXPECT_EQ(claim_of(page, built_in()).templates.at(0), "qids-sr16-rush2003");
}

TEST(ClaimOfAPage, OtherQuestionnairesHaveNone) {
  EXPECT_THAT(
      claim_of(page_of_items({"1. Low interest", "2. Feeling down", "3. Falling asleep", "4. Feeling tired"}),
               built_in())
          .templates,
      IsEmpty());
  EXPECT_THAT(
      claim_of(page_of_items({"1. Falling asleep", "2. Sleep during the night"}, "QIDS (Clinician-Rated)"),
               built_in())
          .templates,
      IsEmpty());
}

}  // namespace
}  // namespace formtally
