#include "reconcile/group.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "reconcile/drafts.h"
#include "reconcile/page_names.h"

namespace formtally {
namespace {

// Pages of a draft that surely belong together.
struct FormPart {
  std::vector<size_t> pages;
  int item_pages = 0;
  bool named = false;
};

std::vector<FormPart> parts_between_breaks(const Draft& draft) {
  std::vector<FormPart> parts;
  for (size_t i = 0; i < draft.pages.size(); ++i) {
    if (i == 0 || !draft.breaks[i].empty()) parts.emplace_back();
    const Leaf& leaf = *draft.pages[i];
    parts.back().pages.push_back(leaf.page);
    parts.back().item_pages += leaf.has_items() ? 1 : 0;
    parts.back().named = parts.back().named || !leaf.owner().subject.empty();
  }
  return parts;
}

// The part that the form stands for: the only one with an id, or else the one with most of the item pages.
// Null when no part has a better claim than the rest.
const FormPart* leading_part(const std::vector<FormPart>& parts) {
  const auto is_named = [](const FormPart& part) { return part.named && part.item_pages > 0; };
  if (std::count_if(parts.begin(), parts.end(), is_named) == 1) {
    return &*std::find_if(parts.begin(), parts.end(), is_named);
  }
  const int all = std::accumulate(parts.begin(), parts.end(), 0,
                                  [](int sum, const FormPart& part) { return sum + part.item_pages; });
  const auto most =
      std::find_if(parts.begin(), parts.end(), [&](const auto& p) { return 2 * p.item_pages > all; });
  return most == parts.end() ? nullptr : &*most;
}

void note_doubtful_pages(const Draft& draft, Group& group) {
  const std::vector<FormPart> parts = parts_between_breaks(draft);
  if (parts.size() == 1) return;
  group.doubt =
      *std::find_if(draft.breaks.begin(), draft.breaks.end(), [](auto why) { return !why.empty(); });
  const FormPart* leading = leading_part(parts);
  for (const FormPart& part : parts) {
    if (&part != leading) group.doubtful.insert(group.doubtful.end(), part.pages.begin(), part.pages.end());
  }
}

// A stack that runs backwards is flagged where it starts to, not at each of its forms.
std::string order_problem(const Draft& draft, bool& going_backwards) {
  if (draft.scattered) return "Its pages lay apart in the stack and were put together by their id.";
  if (draft.segment.order == Segment::Order::shuffled) return "Its pages are out of order.";
  if (draft.pages.size() < 2) return {};
  const bool backwards = draft.segment.order == Segment::Order::backwards;
  if (draft.segment.against_stack) return "Its pages run the opposite way to those of the forms around it.";
  if (std::exchange(going_backwards, backwards) || !backwards) return {};
  return "Its pages are in reverse order. Any forms that follow in reverse order are read so without a flag.";
}

Group group_of(const Draft& draft) {
  std::vector<const Leaf*> pages = draft.pages;
  std::sort(pages.begin(), pages.end(), [](const Leaf* a, const Leaf* b) {
    return std::pair(a->layout != nullptr, a->position) < std::pair(b->layout != nullptr, b->position);
  });
  Group group;
  for (const Leaf* leaf : pages) group.pages.push_back(leaf->page);
  for (const Leaf* leaf : draft.repeats) group.repeats.push_back(leaf->page);
  note_doubtful_pages(draft, group);
  if (group.doubtful.empty() && !draft.caution.empty())
    group.flags.push_back({"check_pages", std::string(draft.caution)});
  return group;
}

Leftover repeat_leftover(const Stack& stack, const Draft& draft, const Leaf& repeat) {
  const auto same_page = [&](const Leaf* leaf) {
    return leaf->layout != nullptr && leaf->position == repeat.position;
  };
  const Leaf& first = **std::find_if(draft.pages.begin(), draft.pages.end(), same_page);
  return {repeat.page, "duplicate", fmt::format("It repeats {}.", page_name(stack.pages[first.page].ref))};
}

// Adds the covers and form pages that are in no form.
void account_for_the_rest(const Stack& stack, Grouping& grouping) {
  std::vector<bool> placed(stack.pages.size());
  for (const Group& group : grouping.groups) {
    for (const size_t page : group.pages) placed[page] = true;
  }
  for (const Leftover& leftover : grouping.leftovers) placed[leftover.page] = true;
  for (size_t i = 0; i < stack.pages.size(); ++i) {
    const StoredPage& page = stack.pages[i];
    if (placed[i] || page.elsewhere) continue;
    if (page.reading.kind == PageKind::cover) {
      grouping.leftovers.push_back({i, "unrecognised", "A cover sheet with no form after it."});
    } else if (page.reading.kind == PageKind::form) {
      grouping.leftovers.push_back({i, "unrecognised", "Its layout is no longer in the study."});
    }
  }
}

Grouping group_by_order(const Stack& stack, const LayoutsById& layouts, const IdRules& ids) {
  const std::vector<Leaf> leaves = leaves_of(stack, layouts, ids);
  Grouping grouping;
  bool going_backwards = false;
  for (const Draft& draft : draft_forms(leaves)) {
    Group group = group_of(draft);
    if (std::string problem = order_problem(draft, going_backwards); !problem.empty()) {
      group.flags.push_back({"out_of_order", std::move(problem)});
    }
    grouping.groups.push_back(std::move(group));
    for (const Leaf* repeat : draft.repeats)
      grouping.leftovers.push_back(repeat_leftover(stack, draft, *repeat));
  }
  return grouping;
}

Grouping group_as_arranged(const Stack& stack, const LayoutsById& layouts) {
  const auto was_read = [&](const StoredPage& page) { return layout_of(page, layouts) != nullptr; };
  if (std::none_of(stack.pages.begin(), stack.pages.end(), was_read)) return {};
  Group group{.pages = std::vector<size_t>(stack.pages.size())};
  std::iota(group.pages.begin(), group.pages.end(), 0);
  return {{std::move(group)}, {}};
}

}  // namespace

Grouping group_pages(const Stack& stack, const LayoutsById& layouts, const IdRules& ids) {
  Grouping grouping = stack.by_hand ? group_as_arranged(stack, layouts) : group_by_order(stack, layouts, ids);
  account_for_the_rest(stack, grouping);
  return grouping;
}

std::vector<std::string> page_ids(const Stack& stack, const Group& group) {
  std::vector<std::string> ids;
  ids.reserve(group.pages.size());
  for (const size_t page : group.pages) ids.push_back(stack.pages[page].ref.id);
  return ids;
}

std::string context_of(const Stack& stack, const Group& group) {
  std::string context = group.doubt;
  for (const Flag& flag : group.flags) context += flag.reason;
  for (const size_t page : group.doubtful) context += "?" + stack.pages[page].ref.id;
  for (const size_t page : group.repeats) context += "+" + stack.pages[page].ref.id;
  for (const size_t index : group.pages) {
    const StoredPage& page = stack.pages[index];
    if (page.same_as) context += "=" + page.same_as->id;
    context += page.name_pattern;
  }
  return context;
}

}  // namespace formtally
