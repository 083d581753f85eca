#include "reconcile/strays.h"

#include <algorithm>
#include <span>

#include "reconcile/mishaps.h"

namespace formtally {
namespace {

constexpr std::string_view kDoubledPage =
    "The same page of two forms lies side by side where the stack is out of order, so they may be swapped.";
constexpr std::string_view kAmongFragments =
    "The form is out of order or has a gap, and so has another nearby, so their pages may be mixed up.";
constexpr std::string_view kBesideLonePage =
    "A lone page of the same form lies beside this one. If that form was fed in reverse, one page here is "
    "its.";
constexpr std::string_view kSheetBetween =
    "An unrecognised sheet lies between the form's two pages. If it is a spoilt page of this form, the two "
    "are "
    "not one person's.";

bool skips_a_page(const Draft& draft) {
  int low = static_cast<int>(draft.layout->pages.size());
  int high = -1;
  int count = 0;
  for (const Leaf* leaf : draft.pages) {
    if (leaf->layout == nullptr) continue;
    low = std::min(low, leaf->position);
    high = std::max(high, leaf->position);
    ++count;
  }
  return high - low + 1 > count;
}

bool is_shuffled(const Draft& draft) { return draft.segment.order == Segment::Order::shuffled; }

bool has_breaks(const Draft& draft) {
  return std::any_of(draft.breaks.begin(), draft.breaks.end(),
                     [](std::string_view why) { return !why.empty(); });
}

// Whether the test holds for another form of this one's printing nearby.
template <typename Test>
bool any_nearby(const std::vector<Draft>& drafts, size_t around, Test test) {
  const size_t end = std::min(drafts.size(), around + mishap::kFormsNearby + 1);
  for (size_t i = around - std::min(around, mishap::kFormsNearby); i < end; ++i) {
    if (i != around && drafts[i].layout == drafts[around].layout && test(drafts[i])) return true;
  }
  return false;
}

// Where a form meets its neighbour.
struct Meeting {
  size_t index = 0;
  size_t neighbour = 0;
  const Leaf& own;
  const Leaf& other;

  bool at_end() const { return neighbour > index; }
};

void doubt_at(const Meeting& meeting, bool neighbour_disordered, std::vector<Draft>& drafts) {
  Draft& draft = drafts[meeting.index];
  const Draft& neighbour = drafts[meeting.neighbour];
  const Leaf& own = meeting.own;
  if (draft.pages.size() < 2 || own.layout == nullptr || own.layout != meeting.other.layout) return;
  if ((meeting.at_end() ? meeting.other : own).link.strength != Link::Strength::sure) return;

  const auto wants_it = [&](const Draft& form) {
    return (form.lacks_items() && !form.has(own.position)) || is_shuffled(form);
  };
  const bool doubled = own.position == meeting.other.position && own.ink != meeting.other.ink;
  if (skips_a_page(draft) && !draft.sheet_inside && (neighbour.lacks_items() || neighbour_disordered)) {
    std::fill(draft.breaks.begin() + 1, draft.breaks.end(), kAmongFragments);
  } else if (doubled && (neighbour_disordered || is_shuffled(draft) ||
                         (neighbour.lacks_items() && any_nearby(drafts, meeting.index, wants_it)))) {
    (meeting.at_end() ? draft.breaks.back() : draft.breaks[1]) = kDoubledPage;
  } else if (!doubled && own.layout->pages.size() == 2 && neighbour.pages.size() == 1 &&
             neighbour.lacks_items()) {
    draft.caution = kBesideLonePage;
  }
}

bool is_alone_in_file(const Draft& draft) {
  return draft.pages.front()->opens_file && draft.pages.back()->closes_file &&
         !draft.pages.front()->closes_file;
}

}  // namespace

void doubt_strayed_pages(std::vector<Draft>& drafts) {
  // Taken first, lest each doubt spread to the next form.
  std::vector<bool> disordered(drafts.size());
  std::transform(drafts.begin(), drafts.end(), disordered.begin(), [](const Draft& draft) {
    return is_shuffled(draft) || (draft.segment.order == Segment::Order::backwards && has_breaks(draft));
  });
  for (size_t i = 1; i < drafts.size(); ++i) {
    const Leaf& last = *drafts[i - 1].pages.back();
    const Leaf& first = *drafts[i].pages.front();
    doubt_at({i - 1, i, last, first}, disordered[i], drafts);
    doubt_at({i, i - 1, first, last}, disordered[i - 1], drafts);
  }
  const auto troubled = [](const Draft& form) { return form.lacks_items() || is_shuffled(form); };
  const auto with_sheet = [](const Draft& form) { return form.sheet_inside; };
  for (size_t i = 0; i < drafts.size(); ++i) {
    Draft& draft = drafts[i];
    if (is_alone_in_file(draft)) continue;
    if (is_shuffled(draft) && any_nearby(drafts, i, troubled)) {
      std::fill(draft.breaks.begin() + 1, draft.breaks.end(), kAmongFragments);
    }
    // Where other forms have one too, it is the back of the first page.
    if (draft.sheet_inside && draft.layout->pages.size() == 2 && !any_nearby(drafts, i, with_sheet)) {
      draft.caution = kSheetBetween;
    }
  }
}

}  // namespace formtally
