#include <gtest/gtest.h>

#include <random>
#include <set>

#include "reconcile/paper_stack.h"

namespace formtally {
namespace {

using Words = std::vector<std::string>;

// A stack of one printing, which is the hardest kind, and what is done to it.
class MadeStack {
 public:
  explicit MadeStack(unsigned seed) : random_(seed), length_(2 + seed % 4), forms_(3 + below(5)) {
    for (size_t form = 0; form < forms_.size(); ++form) {
      for (int page = 1; page <= length_; ++page)
        forms_[form].push_back(fmt::format("{:c}{}", char('A' + form), page));
    }
  }

  int length() const { return length_; }
  size_t below(size_t count) { return random_() % count; }
  Words& any_form() { return forms_[below(forms_.size())]; }

  void lose_page() {
    Words& form = any_form();
    if (form.size() > 1) form.erase(form.begin() + below(form.size()));
  }

  void feed_twice() {
    Words& form = any_form();
    const size_t at = below(form.size());
    form.insert(form.begin() + at, std::string(form[at]));
  }

  void reverse_form() {
    Words& form = any_form();
    std::reverse(form.begin(), form.end());
  }

  void misplace_page() {
    Words& from = any_form();
    const size_t at = below(from.size());
    const std::string page = from[at];
    if (from.size() == 1) return;
    from.erase(from.begin() + at);
    Words& to = any_form();
    to.insert(to.begin() + below(to.size() + 1), page);
  }

  void spoil_page() {
    Words& form = any_form();
    form[below(form.size())] = below(2) == 0 ? "?" : "!";
  }

  void add_sheet(const std::string& word) {
    Words& form = any_form();
    form.insert(form.begin() + below(form.size() + 1), word);
  }

  void add_mishap() {
    constexpr std::array kMishaps = {&MadeStack::lose_page, &MadeStack::feed_twice, &MadeStack::reverse_form,
                                     &MadeStack::misplace_page, &MadeStack::spoil_page};
    (this->*kMishaps[below(kMishaps.size())])();
  }

  enum class Saved { as_one, by_form, by_page };

  std::string text(Saved saved) const {
    Words words;
    int files = 0;
    for (const Words& form : forms_) {
      for (size_t i = 0; i < form.size(); ++i) {
        if (saved == Saved::by_page || (saved == Saved::by_form && i == 0))
          words.push_back(fmt::format("scan{}.tif", ++files));
        words.push_back(form[i]);
      }
    }
    return fmt::format("{}", fmt::join(words, " "));
  }

  std::string any_text() { return text(static_cast<Saved>(below(3))); }

 private:
  std::mt19937 random_;
  int length_;
  std::vector<Words> forms_;
};

struct Outcome {
  std::string story;
  bool mixed = false;  // Some form has two people's pages, and neither is in doubt.
  bool doubted = false;
  bool accounted = true;
};

Outcome outcome_of(const std::string& text, int length) {
  const Stack stack = stack_written(text);
  const Grouping grouping = grouping_of(stack, layout_with("main", length));
  Outcome outcome{.story = text + " -> " + described(stack, grouping)};
  std::vector<int> uses(stack.pages.size());
  for (const Group& group : grouping.groups) {
    std::set<char> people;
    for (const size_t page : group.pages) {
      ++uses[page];
      if (std::count(group.doubtful.begin(), group.doubtful.end(), page) == 0)
        people.insert(stack.pages[page].key[0]);
    }
    outcome.mixed |= people.size() > 1;
    outcome.doubted |= !group.doubtful.empty();
  }
  for (const Leftover& leftover : grouping.leftovers) ++uses[leftover.page];
  for (size_t i = 0; i < uses.size(); ++i)
    outcome.accounted &= uses[i] == (stack.pages[i].key.size() == 2 ? 1 : 0);
  return outcome;
}

constexpr unsigned kStacksTried = 400;

TEST(AnyStack, OneEverydayMishapIsReadWithoutDoubt) {
  for (unsigned seed = 0; seed < kStacksTried; ++seed) {
    MadeStack made(seed);
    constexpr std::array kEveryday = {&MadeStack::lose_page, &MadeStack::feed_twice, &MadeStack::reverse_form,
                                      &MadeStack::spoil_page};
    (made.*kEveryday[made.below(kEveryday.size())])();
    made.add_sheet("_");
    const Outcome outcome = outcome_of(made.any_text(), made.length());
    EXPECT_FALSE(outcome.mixed || outcome.doubted) << outcome.story;
  }
}

TEST(AnyStack, OneMisplacedPageNeverPassesForAnothers) {
  for (unsigned seed = 0; seed < kStacksTried; ++seed) {
    MadeStack made(seed);
    made.misplace_page();
    const Outcome outcome = outcome_of(made.any_text(), made.length());
    // With two pages, a stray can leave the very order that a reversal does.
    const bool seems_reversed = made.length() == 2 && outcome.story.find('^') != std::string::npos;
    EXPECT_FALSE(outcome.mixed && !seems_reversed) << outcome.story;
  }
}

TEST(AnyStack, AFileAFormKeepsPeopleApartWhateverIsLostOrReversed) {
  for (unsigned seed = 0; seed < kStacksTried; ++seed) {
    MadeStack made(seed);
    for (int i = 0; i < 2; ++i) {
      made.lose_page();
      made.reverse_form();
    }
    const Outcome outcome = outcome_of(made.text(MadeStack::Saved::by_form), made.length());
    EXPECT_FALSE(outcome.mixed) << outcome.story;
  }
}

TEST(AnyStack, EveryPageIsAccountedForOnce) {
  for (unsigned seed = 0; seed < kStacksTried; ++seed) {
    MadeStack made(seed);
    for (int i = 0; i < 6; ++i) made.add_mishap();
    for (const char* word : {"Z0", "y1", "?", "Y0", "X2#"}) made.add_sheet(word);
    const Outcome outcome = outcome_of(made.any_text(), made.length());
    EXPECT_TRUE(outcome.accounted) << outcome.story;
  }
}

}  // namespace
}  // namespace formtally
