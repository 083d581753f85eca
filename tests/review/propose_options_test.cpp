#include "learn/propose_options.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "specimen/printing.h"

namespace formtally {
namespace {

bool same_options(const std::vector<Box>& proposed, const ItemPlace& item) {
  return std::equal(
      proposed.begin(), proposed.end(), item.options.begin(), item.options.end(),
      [](const Box& box, const OptionPlace& option) { return option.at.contains(box.centre()); });
}

TEST(ProposeOptions, FindsTheItemsOfBoxAndDigitForms) {
  int items = 0;
  int missed = 0;
  int spurious = 0;
  for (uint64_t seed = 0; seed < 10; ++seed) {
    const auto printing = specimen::typeset(specimen::variants()[seed % 5], specimen::random_style(seed));
    const LayoutPage& truth = printing.layout.pages.front();
    const Proposal proposal = propose_options(specimen::print_page(printing, 0, 200).image, truth.width);
    EXPECT_EQ(proposal.marking, printing.layout.marking) << "seed " << seed;
    int found = 0;
    for (const ItemPlace& item : truth.items) {
      found += std::any_of(proposal.items.begin(), proposal.items.end(),
                           [&](const std::vector<Box>& boxes) { return same_options(boxes, item); });
    }
    items += std::ssize(truth.items);
    missed += std::ssize(truth.items) - found;
    spurious += std::ssize(proposal.items) - found;
  }
  EXPECT_LE(missed, items / 20) << "of " << items;
  EXPECT_LE(spurious, items / 20) << "of " << items;
}

TEST(ProposeOptions, ProposesNothingForALetterOrBarePaper) {
  const auto letter = specimen::typeset("letter");
  EXPECT_TRUE(propose_options(specimen::print_page(letter, 0, 200).image, 215.9).items.empty());
  EXPECT_TRUE(propose_options(cv::Mat(1100, 850, CV_8U, 255), 215.9).candidates.empty());
}

}  // namespace
}  // namespace formtally
