#include "learn/printings.h"

#include <algorithm>
#include <numeric>

namespace formtally {
namespace {

// One page after the other in this share of their copies is no accident.
constexpr double kSteadyOrder = 0.5;
// Pen ink and photographs disturb the measure of style, so order in the stack excuses this much of it.
constexpr double kStyleExcusedByOrder = 3;
// The spacing of fewer items than this is mostly chance, and counts for half.
constexpr size_t kItemsOfAStyle = 3;

bool holds(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

bool any_in_both(const std::vector<std::string>& a, const std::vector<std::string>& b) {
  return std::ranges::any_of(a, [&](const std::string& name) { return holds(b, name); });
}

// How many items lie between the last of `a` and the first of `b`; negative when `b` cannot come later.
long items_between(const PageClaim& a, const PageClaim& b, const Catalog& catalog) {
  const std::vector<ItemSpec>& items = catalog.instrument_of(joint_claim(a, b).templates.front()).items;
  const auto place = [&](const std::string& id) {
    return std::ranges::find(items, id, &ItemSpec::id) - items.begin();
  };
  if (a.items.empty()) return b.items.empty() ? 0 : -1;
  return (b.items.empty() ? std::ssize(items) : place(b.items.front())) - place(a.items.back()) - 1;
}

// The share of the rarer page's copies in which `b` came directly after `a`.
double share_following(const PageGroup& a, const PageGroup& b) {
  const auto found = a.followers.find(b.id());
  return found == a.followers.end() ? 0 : 1.0 * found->second / std::min(a.copies, b.copies);
}

struct PageLink {
  size_t from = 0;
  size_t to = 0;
  double strength = 0;
};

std::vector<PageLink> links_between(const std::vector<PageGroup>& groups, const StyleDistance& style,
                                    const Catalog& catalog) {
  std::vector<PageLink> links;
  for (size_t from = 0; from < groups.size(); ++from) {
    for (size_t to = 0; to < groups.size(); ++to) {
      const PageGroup& a = groups[from];
      const PageGroup& b = groups[to];
      if (from == to || !may_share_a_printing(a.claim, b.claim)) continue;
      const long gap = items_between(a.claim, b.claim, catalog);
      if (gap < 0) continue;
      // A form may be fed in reverse, but the last page of one form also comes before the first of the next.
      const double order = std::min(1.0, share_following(a, b) + kSteadyOrder * share_following(b, a));
      const size_t items = std::min(a.claim.items.size(), b.claim.items.size());
      const double unlike = style(from, to) / (items > 0 && items < kItemsOfAStyle ? 2 : 1);
      const bool steady = order >= kSteadyOrder && gap <= 1;
      const bool proven = steady && std::min(a.copies, b.copies) * share_following(a, b) >= 2;
      if (!proven && unlike >= (steady ? kStyleExcusedByOrder : 1)) continue;
      // Pages of one printing are about equally common, unlike a page and a damaged copy of its neighbour.
      const double balance = 1.0 * std::min(a.copies, b.copies) / std::max(a.copies, b.copies);
      const bool same_title = a.claim.templates.front() == b.claim.templates.front();
      if (b.claim.items.empty() && !same_title && !(steady && balance > kSteadyOrder)) continue;
      links.push_back(
          {from, to, 2 * order + balance + (gap == 0 ? 1.5 : 1.0 / (1 + gap)) - std::min(unlike, 2.0) / 2});
    }
  }
  std::stable_sort(links.begin(), links.end(),
                   [](const PageLink& a, const PageLink& b) { return a.strength > b.strength; });
  return links;
}

}  // namespace

bool may_share_a_printing(const PageClaim& a, const PageClaim& b) {
  // Staff boxes may head every page, so shared fields part only a page that has nothing else.
  const bool fields_clash = (a.items.empty() || b.items.empty()) && any_in_both(a.fields, b.fields);
  return any_in_both(a.templates, b.templates) && !any_in_both(a.items, b.items) && !fields_clash;
}

PageClaim joint_claim(const PageClaim& a, const PageClaim& b) {
  PageClaim joint = a;
  std::erase_if(joint.templates, [&](const std::string& id) { return !holds(b.templates, id); });
  joint.items.insert(joint.items.end(), b.items.begin(), b.items.end());
  joint.fields.insert(joint.fields.end(), b.fields.begin(), b.fields.end());
  return joint;
}

std::vector<std::vector<size_t>> sort_into_printings(const std::vector<PageGroup>& groups,
                                                     const StyleDistance& style, const Catalog& catalog) {
  // Each printing is known by one of its groups, its leader.
  std::vector<size_t> leader(groups.size());
  std::iota(leader.begin(), leader.end(), 0);
  std::vector<PageClaim> claims;
  claims.reserve(groups.size());
  for (const PageGroup& group : groups) claims.push_back(group.claim);
  for (const PageLink& link : links_between(groups, style, catalog)) {
    const size_t first = leader[link.from];
    const size_t second = leader[link.to];
    if (first == second || !may_share_a_printing(claims[first], claims[second])) continue;
    claims[first] = joint_claim(claims[first], claims[second]);
    std::replace(leader.begin(), leader.end(), second, first);
  }
  std::vector<std::vector<size_t>> printings(groups.size());
  for (size_t i = 0; i < groups.size(); ++i) {
    const auto leads_to_it = [&](const PageGroup& group) {
      return !group.claim.items.empty() && share_following(group, groups[i]) >= kSteadyOrder;
    };
    const size_t host =
        groups[i].claim.templates.empty() ? std::ranges::find_if(groups, leads_to_it) - groups.begin() : i;
    if (host < groups.size()) printings[leader[host]].push_back(i);
  }
  std::erase_if(printings, [](const std::vector<size_t>& pages) { return pages.empty(); });
  return printings;
}

}  // namespace formtally
