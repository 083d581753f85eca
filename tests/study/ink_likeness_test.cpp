#include "form/ink_likeness.h"

#include <gtest/gtest.h>

#include "synthetic/synthetic.h"

namespace formtally {
namespace {

PageMarks inked(std::string_view answers, unsigned pen) {
  return synthetic::page(answers, pen).reading.marks;
}

bool alike(const PageMarks& a, const PageMarks& b) { return same_ink(ink_print(a), ink_print(b)); }

TEST(InkLikeness, HoldsForAnotherScanButNotForAnotherHand) {
  const PageMarks sheet = inked("1101100", 1);
  PageMarks again = sheet;
  for (ItemMarks& item : again.items) item.marks[0].extent.x += 0.2;
  EXPECT_TRUE(alike(sheet, again));
  again.items[1].marks.clear();
  EXPECT_TRUE(alike(sheet, again));
  EXPECT_TRUE(alike(again, sheet));
  again.items[2].marks[0].extent.height += 1;
  EXPECT_FALSE(alike(sheet, again));
  for (unsigned pen = 2; pen < 200; ++pen) EXPECT_FALSE(alike(sheet, inked("1101100", pen))) << pen;
}

TEST(InkLikeness, NeedsEnoughStrokesToTell) {
  EXPECT_FALSE(alike(inked("11-----", 1), inked("11-----", 1)));
  PageMarks shaded = inked("1101100", 1);
  for (ItemMarks& item : shaded.items) item.marks[0].shape = MarkShape::blot;
  EXPECT_FALSE(alike(shaded, shaded));
  EXPECT_LT(ink_reach(ink_print(inked("1101---", 1))), ink_reach(ink_print(inked("1101100", 1))));
}

}  // namespace
}  // namespace formtally
