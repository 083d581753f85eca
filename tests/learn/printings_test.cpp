#include "learn/printings.h"

#include <gtest/gtest.h>

namespace formtally {
namespace {

using Printings = std::vector<std::vector<size_t>>;

PageGroup group_of(const std::string& id, int first, int last, int copies, const std::string& next = "") {
  PageGroup group{.sample = {id}, .copies = copies, .claim = {.templates = {"qids-sr16-plain"}}};
  for (int item = first; item <= last; ++item) group.claim.items.push_back(std::to_string(item));
  if (!next.empty()) group.followers[next] = copies;
  return group;
}

Printings sorted(const std::vector<PageGroup>& groups, const StyleDistance& style) {
  static const Catalog catalog = Catalog::load();
  return sort_into_printings(groups, style, catalog);
}

double all_alike(size_t, size_t) { return 0; }

TEST(Printings, OrderInTheStackPartsTwoPrintingsWithTheSameBreaks) {
  const std::vector groups = {group_of("a1", 1, 9, 1, "a2"), group_of("b2", 10, 16, 1),
                              group_of("a2", 10, 16, 1, "b1"), group_of("b1", 1, 9, 1, "b2")};
  EXPECT_EQ(sorted(groups, all_alike), (Printings{{0, 2}, {1, 3}}));
}

TEST(Printings, TypeDecidesWhenPagesWereScannedInSeparateHeaps) {
  const std::vector groups = {group_of("a1", 1, 9, 5), group_of("b1", 1, 9, 5), group_of("b2", 10, 16, 5),
                              group_of("a2", 10, 16, 5)};
  EXPECT_EQ(sorted(groups, [](size_t a, size_t b) { return a + b == 3 ? 0.2 : 2; }),
            (Printings{{0, 3}, {1, 2}}));
}

TEST(Printings, APageInOtherTypeDoesNotCompleteALoneForm) {
  const std::vector groups = {group_of("a1", 1, 9, 1, "b2"), group_of("b2", 10, 16, 1)};
  EXPECT_EQ(sorted(groups, [](size_t, size_t) { return 5; }), (Printings{{0}, {1}}));
}

TEST(Printings, ALastPageWithOneItemIsNotRefusedForItsSpacing) {
  const std::vector groups = {group_of("a1", 1, 15, 1, "a2"), group_of("a2", 16, 16, 1)};
  EXPECT_EQ(sorted(groups, [](size_t, size_t) { return 5; }), (Printings{{0, 1}}));
}

TEST(Printings, AScoreSheetJoinsTheFormBeforeItAndAStrayPageNone) {
  PageGroup scores = group_of("scores", 1, 0, 4, "letter");
  scores.claim.fields = {"score_total"};
  const std::vector groups = {group_of("a", 1, 16, 4, "scores"), scores,
                              PageGroup{.sample = {"letter"}, .copies = 1}};
  EXPECT_EQ(sorted(groups, all_alike), (Printings{{0, 1}}));
}

TEST(PageGroup, IsReadAgainOnlyAsItsEvidenceGrows) {
  const auto readings = [](const PageClaim& claim) {
    PageGroup group{.claim = claim};
    std::vector<size_t> sizes;
    while (group.sample.size() < kCopiesWanted) {
      group.sample.emplace_back("page");
      if (group.has_new_evidence()) sizes.push_back(group.examined = group.sample.size());
    }
    return sizes;
  };
  EXPECT_EQ(readings({.templates = {"ids-sr30"}}), (std::vector<size_t>{1, 2, 3, 4, 8, 12}));
  EXPECT_EQ(readings({}), (std::vector<size_t>{1, 2, 4}));
}

}  // namespace
}  // namespace formtally
