#include <gtest/gtest.h>

#include "reconcile/paper_stack.h"

namespace formtally {
namespace {

std::string forms_of(int pages, const std::string& text, const IdentitySettings& settings = {}) {
  const Stack stack = stack_written(text);
  return described(stack, grouping_of(stack, layout_with("main", pages), settings));
}

// Three pages of items and a score sheet.
std::string scored_forms_of(const std::string& text) {
  const Stack stack = stack_written(text);
  return described(stack, grouping_of(stack, layout_with("main", 3, true)));
}

TEST(Stack, SoundOnesRaiseNothing) {
  EXPECT_EQ(forms_of(1, "A1 B1 _ C1"), "A1 / B1 / C1");
  EXPECT_EQ(forms_of(3, "A1 A2 A3 _ b1 b2 ? C1 _ C2 _ C3 _"), "A1 A2 A3 / b1 b2 / C1 C2 C3");
  EXPECT_EQ(forms_of(2, "A1 ? A2 ? B1 ? B2 ?"), "A1 A2 / B1 B2");
  EXPECT_EQ(forms_of(2, "_ ? !"), "");
}

TEST(Stack, OneLostPageWithholdsNoOtherFormsAnswers) {
  EXPECT_EQ(forms_of(2, "A1 A2 B1 C1 C2"), "A1 A2 * / B1 / C1 C2");
  EXPECT_EQ(forms_of(2, "A1 A2 B2 C1 C2"), "A1 A2 / B2 / C1 C2 *");
  EXPECT_EQ(forms_of(2, "A2 B1 B2 C1 C2"), "A2 / B1 B2 * / C1 C2");
  EXPECT_EQ(forms_of(3, "A1 A2 A3 B1 B3 C1 C2 C3"), "A1 A2 A3 / B1 B3 / C1 C2 C3");
  EXPECT_EQ(forms_of(3, "A1 A2 B2 B3"), "A1 A2 / B2 B3");
}

TEST(Stack, AReversedFormIsReadAndNoted) {
  EXPECT_EQ(forms_of(2, "A1 A2 B2 B1 C1 C2"), "A1 A2 / B1 B2 ^ / C1 C2");
  EXPECT_EQ(forms_of(3, "A1 A2 A3 B3 B2 B1 C1 C2 C3"), "A1 A2 A3 / B1 B2 B3 ^ / C1 C2 C3");
  EXPECT_EQ(forms_of(3, "A1 A3 A2 B1 B2 B3"), "A1 A2 A3 ^ / B1 B2 B3");
}

TEST(Stack, AReversedStackIsNotedOnce) {
  EXPECT_EQ(forms_of(2, "D2 D1 C2 C1 B2 B1 A2 A1"), "D1 D2 ^ / C1 C2 / B1 B2 / A1 A2");
  EXPECT_EQ(forms_of(2, "a.pdf A2 A1 b.pdf B2 B1 c.pdf C2 C1"), "A1 A2 ^ / B1 B2 / C1 C2");
}

TEST(Stack, APageBetweenAShortFormAndAReversedOneIsInDoubt) {
  EXPECT_EQ(forms_of(3, "A1 A2 B3 B2 B1"), "A1 A2 B3? / B1 B2 ^");
  EXPECT_EQ(forms_of(3, "A3 A2 A1 B2 B3 c1 c2"), "A1? A2 A3 ^ / B2 B3 / c1 c2");
}

TEST(Stack, TwoLossesThatLookLikeAReversedBundleAreInDoubt) {
  EXPECT_EQ(forms_of(2, "A1 A2 B2 C1 C2 D1 E1 E2"), "A1? A2? / C1? B2? ^ / D1? C2? ^ / E1? E2?");
}

TEST(Stack, TheDoubtBetweenTwoLossesHasALimit) {
  const auto doubted_between = [](int forms) {
    Stack stack = stack_written("A1 A2 B2");
    for (int i = 0; i < 2 * forms + 1; ++i) stack.pages.push_back(stack.pages[i % 2]);
    for (int i = 0; i < 6; ++i) stack.pages.push_back(stack.pages[i % 2]);
    for (size_t i = 0; i < stack.pages.size(); ++i) stack.pages[i].ref.id = std::to_string(i);
    const std::vector<Group> groups = grouping_of(stack, layout_with("main", 2)).groups;
    return std::count_if(groups.begin(), groups.end(),
                         [](const Group& group) { return !group.doubtful.empty(); });
  };
  EXPECT_EQ(doubted_between(30), 30);
  EXPECT_EQ(doubted_between(50), 0);
}

TEST(Stack, TwoPagesCannotShowAReversalBesideALoss) {
  EXPECT_EQ(forms_of(2, "A1 B2 B1 C1 C2"), "A1 B2 * / B1 / C1 C2");
  EXPECT_EQ(forms_of(2, "A2 A1 B2 C1 C2"), "A2 / A1 B2 * / C1 C2");
}

TEST(Stack, NearAReversedFormAnotherIsSuspected) {
  EXPECT_EQ(forms_of(2, "a1 a2 b2 b1 c1 c2 D1 E2 E1 f1 f2"),
            "a1 a2 / b1 b2 ^ / c1 c2 / D1? E2? / E1 / f1 f2");
}

TEST(Stack, InterleavedFormsAreInDoubt) {
  EXPECT_EQ(forms_of(2, "A1 B1 A2 B2"), "A1 / B1? A2? / B2");
  EXPECT_EQ(forms_of(2, "A1 B1 C1 A2 B2 C2"), "A1 / B1 / C1? A2? / B2 / C2");
  EXPECT_EQ(forms_of(2, "A1 C2 A2 B1 B2 C1 d1 d2"), "A1? C2? / B1? A2? ^ / C1? B2? ^ / d1 d2");
}

TEST(Stack, APageFedTwiceIsSetAside) {
  EXPECT_EQ(forms_of(3, "A1 A2 A2 A3 B1 B1 B2 B3 B2"), "A1 A2 A3 +A2 / B1 B2 B3 +B1 +B2");
  EXPECT_EQ(forms_of(2, "A1 A2 A1 A2"), "A1 A2 / A1 A2");
  const Grouping grouping = grouping_of(stack_written("A1 A2 A2"), layout_with("main", 2));
  ASSERT_EQ(grouping.leftovers.size(), 1U);
  EXPECT_EQ(grouping.leftovers[0].reason, "duplicate");
  EXPECT_EQ(grouping.leftovers[0].detail, "It repeats page 2 of stack.pdf.");
}

TEST(Stack, AScoreSheetMayBeMissing) {
  EXPECT_EQ(scored_forms_of("A1 A2 A3 B1 B2 B3 B4 C1 C2 C3"), "A1 A2 A3 / B1 B2 B3 B4 / C1 C2 C3");
  EXPECT_EQ(scored_forms_of("A1 A2 A3 B4 B3 B2 B1"), "A1 A2 A3 B4? / B1 B2 B3 ^");
}

TEST(Stack, SpoiltPagesKeepTheirPlaces) {
  EXPECT_EQ(forms_of(3, "A1 ! A3 B1 B2 ?"), "A1 A3 / B1 B2");
  EXPECT_EQ(forms_of(2, "A1 ! ! B2"), "A1 / B2");
  EXPECT_EQ(forms_of(2, "A1 ? ? B2"), "A1 / B2");
  EXPECT_EQ(forms_of(2, "A1 ? B2 C1 C2"), "A1 B2 * / C1 C2");
  EXPECT_EQ(forms_of(2, "A1 ! B2"), "A1? B2?");
}

TEST(Stack, TwoPrintingsNeverJoin) { EXPECT_EQ(forms_of(2, "A1 b2"), "A1 / b2"); }

TEST(Stack, PagesCountedElsewhereStillStandBetween) {
  EXPECT_EQ(forms_of(2, "A1 B1~ B2~ C2"), "A1 / C2");
  EXPECT_EQ(forms_of(2, "A1 A2~ B2"), "A1? B2?");
  EXPECT_EQ(forms_of(2, "s1.png A1 s1-copy.png A1~ s2.png A2"), "A1 A2");
}

TEST(Files, NamesThatCountOnJoinTheirPages) {
  for (const auto& [first, second] : std::vector<std::pair<std::string, std::string>>{
           {"scan9.jpg", "scan10.jpg"},
           {"scan2.jpg", "scan10.jpg"},
           {"Müller(n°2)-1.png", "Müller(n°2)-2.png"},
           {"scan.pdf", "scan(2).pdf"},
           {"17a.tif", "17b.tif"},
           {"x_front.png", "x_back.png"},
           {"p1_of_2.jpg", "p2_of_2.jpg"},
           {"2024-03-05_10.59.58.jpg", "2024-03-05_11.00.03.jpg"},
           {"IMG_20240305_105958_0457.jpg", "IMG_20240305_110003_0458.jpg"}}) {
    EXPECT_EQ(forms_of(2, fmt::format("{} A1 {} A2", first, second)), "A1 A2") << first;
  }
  EXPECT_EQ(forms_of(2, "a.pdf A1 A2 b-1.png B1 b-2.png B2 c-1.png C1 c-2.png C2"), "A1 A2 / B1 B2 / C1 C2");
  EXPECT_EQ(forms_of(2, "1.png A1 2.png _ 3.png A2 4.png _"), "A1 A2");
  EXPECT_EQ(forms_of(2, "1.png A1 4.png A2 7.png B1 10.png B2"), "A1 A2 / B1 B2");
  EXPECT_EQ(forms_of(4, "1.pdf A1 A2 2.pdf A3 A4 3.pdf B1 B2 4.pdf B3 B4"), "A1 A2 A3 A4 / B1 B2 B3 B4");
}

TEST(Files, NamesAndHabitsRevealAStrangersPage) {
  EXPECT_EQ(forms_of(2, "alice-1.png A1 bob-2.png B2"), "A1 / B2");
  EXPECT_EQ(forms_of(2, "alice.pdf A1 bob.pdf B2"), "A1? B2?");
  EXPECT_EQ(forms_of(2, "S1_week0.pdf A1 S1_week4.pdf B2"), "A1? B2?");
  EXPECT_EQ(forms_of(2, "S7_week0.pdf A1 S8_week0.pdf B2"), "A1? B2?");
  EXPECT_EQ(forms_of(2, "S1.pdf A1 A2 S2.pdf B1 S3.pdf C2"), "A1 A2 / B1? C2?");
  EXPECT_EQ(forms_of(2, "1.png A1 2.png A2 3.png B1 6.png C2"), "A1 A2 / B1? C2?");
  EXPECT_EQ(forms_of(3, "S1.pdf A1 A2 S2.pdf B3"), "A1 A2 B3?");
  EXPECT_EQ(forms_of(2, "box1.pdf A1 A2 B1 box2.pdf C2 D1 D2"), "A1 A2 / B1? C2? / D1 D2");
}

TEST(Files, ABorderSettlesWhatOrderCannot) {
  EXPECT_EQ(forms_of(3, "S1.pdf A1 A2 S2.pdf B3 B2 B1"), "A1 A2 / B1 B2 B3 ^");
}

TEST(Ids, DifferentOnesNeverJoin) {
  EXPECT_EQ(forms_of(2, "A1# B2#"), "A1 / B2");
  EXPECT_EQ(forms_of(3, "A1# A2 B3#"), "A1 A2? / B3");
  EXPECT_EQ(forms_of(2, "S1.png A1 S2.png B2", {.name_pattern = "{subject}"}), "A1 / B2");
}

TEST(Ids, EqualOnesJoinAcrossFilesAndPlaces) {
  EXPECT_EQ(forms_of(2, "one.png A1# two.png A2#"), "A1 A2");
  EXPECT_EQ(forms_of(2, "A1# B1# A2# B2#"), "A1 A2 ^ / B1 B2 ^");
}

TEST(Ids, ThePageWithTheIdLeads) { EXPECT_EQ(forms_of(2, "one.png A1# two.png B2"), "A1 B2?"); }

TEST(Covers, GoWithTheFormUnderThem) {
  EXPECT_EQ(forms_of(2, "A0 _ A1 A2 B0 B1 B2 C1 C2"), "A0 A1 A2 / B0 B1 B2 / C1 C2");
  EXPECT_EQ(forms_of(2, "A0 A1 B0 B2"), "A0 A1 / B0 B2");
  EXPECT_EQ(forms_of(2, "A0 A1 A2 B0 B2 B1 C0 C1 C2"), "A0 A1 A2 / B0 B1 B2 ^ / C0 C1 C2");
  EXPECT_EQ(forms_of(2, "C2 C1 C0 B2 B1 B0 A2 A1 A0"), "C0 C1 C2 ^ / B0 B1 B2 / A0 A1 A2");
  EXPECT_EQ(forms_of(2, "1.pdf A0 2.pdf A1 A2 3.pdf B0 4.pdf B1 B2"), "A0 A1 A2 / B0 B1 B2");
}

TEST(Covers, DoNotPassToTheNextFormWhenTheirOwnIsUnrecognised) {
  EXPECT_EQ(forms_of(2, "A0 ? ? B1 B2"), "B1 B2");
  EXPECT_EQ(forms_of(2, "A0 ? B1 B2"), "A0? B1 B2");
  const Grouping grouping = grouping_of(stack_written("A0 B0 B1 B2"), layout_with("main", 2));
  ASSERT_EQ(grouping.leftovers.size(), 1U);
  EXPECT_EQ(grouping.leftovers[0].page, 0U);
}

TEST(Arranged, PagesAreOneFormAsTheyStand) {
  Stack stack = stack_written("x.pdf B2# y.pdf ? z.pdf A1#");
  stack.by_hand = true;
  EXPECT_EQ(described(stack, grouping_of(stack, layout_with("main", 2))), "B2 ? A1");
}

}  // namespace
}  // namespace formtally
