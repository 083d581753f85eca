#include "reconcile/drafts.h"

#include <algorithm>
#include <tuple>

#include "reconcile/form_cost.h"
#include "reconcile/strays.h"

namespace formtally {
namespace {

constexpr std::string_view kRivalDivision =
    "Pages are lost or out of order here, and the stack divides into forms in more than one likely way.";

Draft draft_of(const std::vector<Leaf>& leaves, const Segment& segment, const std::vector<bool>& may_start) {
  Draft draft{.segment = segment};
  const std::span run = std::span(leaves).subspan(segment.begin, segment.end - segment.begin);
  std::string_view doubt;
  for (size_t i = 0; i < run.size(); ++i) {
    const Leaf& leaf = run[i];
    if (may_start[segment.begin + i] && doubt.empty()) doubt = kRivalDivision;
    if (leaf.link.strength != Link::Strength::sure) doubt = leaf.link.doubt;
    if (earlier_twin(run, i) != nullptr) {
      draft.repeats.push_back(&leaf);
    } else if (leaf.layout != nullptr || leaf.kind == PageKind::cover) {
      draft.breaks.push_back(draft.pages.empty() ? std::string_view() : doubt);
      draft.pages.push_back(&leaf);
      doubt = {};
    } else if (!draft.pages.empty() && run.back().layout != nullptr) {
      draft.sheet_inside = true;
    }
    if (leaf.layout != nullptr) draft.layout = leaf.layout;
  }
  return draft;
}

// Once one form has been seen reversed, a rival that reverses another nearby is more credible.
void allow_for_more_reversals(const std::vector<Leaf>& leaves, Division& division) {
  const std::vector<Segment>& segments = division.segments;
  std::vector<bool> near;
  for (size_t i = 0; i < segments.size(); ++i) {
    if (!segments[i].against_stack) continue;
    near.resize(leaves.size());
    std::fill(near.begin() + segments[i - std::min(i, mishap::kFormsNearby)].begin,
              near.begin() + segments[std::min(i + mishap::kFormsNearby, segments.size() - 1)].end, true);
  }
  if (near.empty()) return;
  const std::vector<bool> more = divide(leaves, near).may_start;
  for (size_t i = 0; i < more.size(); ++i) {
    if (more[i]) division.may_start[i] = true;
  }
}

// Two neighbours with one id belong together, whatever the order suggests.
void trust_shared_ids(Draft& draft) {
  std::vector<size_t> named;
  const std::string subject = draft.owner().subject;
  for (size_t i = 0; i < draft.pages.size() && !subject.empty(); ++i) {
    const Leaf& leaf = *draft.pages[i];
    if (leaf.by_name.contradicts(leaf.on_paper) || leaf.owner().contradicts(draft.owner())) return;
    if (leaf.owner().subject == subject) named.push_back(i);
  }
  for (size_t k = 1; k < named.size(); ++k) {
    if (named[k] == named[k - 1] + 1) draft.breaks[named[k]] = {};
  }
  if (named.size() == draft.pages.size()) draft.caution = {};
}

bool can_absorb(const Draft& draft, const Draft& part) {
  return !draft.owner().contradicts(part.owner()) &&
         std::none_of(part.pages.begin(), part.pages.end(),
                      [&](const Leaf* leaf) { return leaf->layout == nullptr || draft.has(leaf->position); });
}

// Joins fragments that bear one id and complete each other, wherever in the stack they lie.
void gather_by_id(std::vector<Draft>& drafts) {
  std::map<std::tuple<const Layout*, std::string, std::string>, Draft*> waiting;
  for (Draft& part : drafts) {
    const Owner owner = part.owner();
    if (owner.subject.empty() || !part.lacks_items()) continue;
    Draft*& earlier = waiting[{part.layout, owner.subject, owner.visit}];
    if (earlier == nullptr || !can_absorb(*earlier, part)) {
      earlier = &part;
      continue;
    }
    earlier->pages.insert(earlier->pages.end(), part.pages.begin(), part.pages.end());
    earlier->breaks.insert(earlier->breaks.end(), part.breaks.begin(), part.breaks.end());
    earlier->repeats.insert(earlier->repeats.end(), part.repeats.begin(), part.repeats.end());
    earlier->scattered = true;
    part.pages.clear();
  }
  std::erase_if(drafts, [](const Draft& draft) { return draft.pages.empty(); });
}

}  // namespace

bool Draft::has(int position) const {
  return std::any_of(pages.begin(), pages.end(),
                     [&](const Leaf* leaf) { return leaf->layout != nullptr && leaf->position == position; });
}

bool Draft::lacks_items() const {
  for (size_t i = 0; i < layout->pages.size(); ++i) {
    if (!layout->pages[i].items.empty() && !has(static_cast<int>(i))) return true;
  }
  return false;
}

Owner Draft::owner() const {
  Owner all;
  for (const Leaf* leaf : pages) all.complete_from(leaf->owner());
  return all;
}

std::vector<Draft> draft_forms(const std::vector<Leaf>& leaves) {
  Division division = divide(leaves);
  allow_for_more_reversals(leaves, division);
  std::vector<Draft> drafts;
  drafts.reserve(division.segments.size());
  for (const Segment& segment : division.segments)
    drafts.push_back(draft_of(leaves, segment, division.may_start));
  doubt_strayed_pages(drafts);
  for (Draft& draft : drafts) trust_shared_ids(draft);
  gather_by_id(drafts);
  return drafts;
}

}  // namespace formtally
