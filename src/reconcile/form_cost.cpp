#include "reconcile/form_cost.h"

#include <algorithm>

namespace formtally {
namespace {

using LeafRun = std::span<const Leaf>;

// Pages that are no form's, in a row.
struct Strays {
  int unreadable = 0;
  int unrecognised = 0;

  int count() const { return unreadable + unrecognised; }
  void add(const Leaf& leaf) { ++(leaf.kind == PageKind::unreadable ? unreadable : unrecognised); }
};

// What lies before a form's first page, between two of its pages, or after its last.
struct Gap {
  int after = 0;  // The positions on either side.
  int before = 0;
  Strays strays;
  double each_extra =
      mishap::kImpossible;  // For an unrecognised sheet that stands for none of the missing pages.
};

double gap_cost(const Layout& layout, const Gap& gap) {
  int with_items = 0;
  for (int i = gap.after + 1; i < gap.before; ++i) with_items += layout.pages[i].items.empty() ? 0 : 1;
  const int missing = gap.before - gap.after - 1;
  const int spoilt = std::min(missing, gap.strays.count());
  const int spoilt_unreadable = std::min(spoilt, gap.strays.unreadable);
  const int extra_unrecognised = gap.strays.unrecognised - (spoilt - spoilt_unreadable);
  const int lost = std::max(0, with_items - spoilt);

  double cost =
      (spoilt - spoilt_unreadable) * mishap::kStraySheet + (missing - spoilt - lost) * mishap::kNoScoreSheet;
  if (lost > 0) cost += mishap::kLostPage + (lost - 1) * mishap::kNextPageLostToo;
  if (extra_unrecognised > 0) cost += extra_unrecognised * gap.each_extra;
  const int extra_unreadable = gap.strays.unreadable - spoilt_unreadable;
  if (extra_unreadable > 0) cost += extra_unreadable * std::max(mishap::kUnreadableExtra, gap.each_extra);
  return cost;
}

double cost_in_order(LeafRun run, const Layout& layout, bool backwards) {
  const bool cover_first = (backwards ? run.back() : run.front()).kind == PageKind::cover;
  const bool cover_last = (backwards ? run.front() : run.back()).kind == PageKind::cover;
  // A cover goes on top: it ends a run only where the whole packet is reversed.
  if (cover_last && !backwards) return mishap::kImpossible;
  double cost = cover_last ? mishap::kCoverOnBack : 0;
  Gap gap{.after = -1, .each_extra = cover_first ? mishap::kSheetAfterCover : mishap::kImpossible};
  for (size_t step = 0; step < run.size(); ++step) {
    const size_t index = backwards ? run.size() - 1 - step : step;
    const Leaf& leaf = run[index];
    if (leaf.kind == PageKind::cover || earlier_twin(run, index) != nullptr) continue;
    if (leaf.layout == nullptr) {
      gap.strays.add(leaf);
      continue;
    }
    if (leaf.position < gap.after) return mishap::kImpossible;
    gap.before = leaf.position;
    cost += gap_cost(layout, gap);
    gap = {.after = leaf.position, .each_extra = mishap::kStraySheetInside};
  }
  gap.before = static_cast<int>(layout.pages.size());
  gap.each_extra = cover_last ? mishap::kSheetAfterCover : mishap::kImpossible;
  return cost + gap_cost(layout, gap);
}

double cost_shuffled(LeafRun run, const Layout& layout) {
  if (run.back().layout == nullptr ||
      (run.front().layout == nullptr && run.front().kind != PageKind::cover)) {
    return mishap::kImpossible;
  }
  const bool whole_file =
      run.front().opens_file && run.back().closes_file &&
      std::none_of(run.begin() + 1, run.end(), [](const Leaf& l) { return l.opens_file; });
  double cost = whole_file ? mishap::kShuffledFile : mishap::kShuffledForm;
  for (size_t position = 0; position < layout.pages.size(); ++position) {
    const auto shows_it = [&](const Leaf& l) {
      return l.layout != nullptr && l.position == static_cast<int>(position);
    };
    if (std::any_of(run.begin(), run.end(), shows_it)) continue;
    cost += layout.pages[position].items.empty() ? mishap::kNoScoreSheet : mishap::kLostPage;
  }
  for (const Leaf& leaf : run) {
    if (leaf.layout == nullptr && leaf.kind != PageKind::cover) cost += mishap::kSheetAfterCover;
  }
  return cost;
}

// Pages with different ids never join. A sticker that differs from the file's name or the cover is a
// conflict within one form, for a person to settle.
double cost_of_ids(LeafRun run) {
  Owner by_name;
  Owner by_cover;
  Owner by_sticker;
  double cost = 0;
  bool first_page = true;
  for (const Leaf& leaf : run) {
    if (leaf.kind == PageKind::cover) by_cover = leaf.on_paper;
    if (leaf.layout == nullptr) continue;
    if (by_name.contradicts(leaf.by_name) || by_sticker.contradicts(leaf.on_paper))
      return mishap::kImpossible;
    const bool new_id = !first_page && by_sticker.subject.empty();
    if (new_id && (by_name.contradicts(leaf.on_paper) || by_cover.contradicts(leaf.on_paper))) {
      cost = mishap::kWrongLaterSticker;
    }
    by_name.complete_from(leaf.by_name);
    by_sticker.complete_from(leaf.on_paper);
    first_page = false;
  }
  return cost;
}

// All that costs the same whichever way the pages run.
double cost_of_joins(LeafRun run) {
  const bool covered = run.front().kind == PageKind::cover || run.back().kind == PageKind::cover;
  double cost = !covered && run.front().among_covers ? mishap::kNoCover : 0;
  for (size_t i = 1; i < run.size(); ++i) {
    const Leaf& leaf = run[i];
    if (leaf.link.strength == Link::Strength::apart) return mishap::kImpossible;
    if (leaf.link.strength == Link::Strength::doubtful) cost += mishap::kDoubtfulLink;
    if (leaf.kind == PageKind::cover && (i + 1 < run.size() || run.front().kind == PageKind::cover)) {
      return mishap::kImpossible;
    }
    const Leaf* twin = earlier_twin(run, i);
    if (twin == nullptr) continue;
    // A page without items has no marks to know it by.
    if (twin->ink != leaf.ink && (leaf.has_items() || twin != &run[i - 1])) return mishap::kImpossible;
    cost += twin->ink == leaf.ink ? mishap::kFedTwice : mishap::kSecondScoreSheet;
  }
  return cost;
}

}  // namespace

const Leaf* earlier_twin(std::span<const Leaf> run, size_t index) {
  for (size_t i = 0; i < index && run[index].layout != nullptr; ++i) {
    if (run[i].layout != nullptr && run[i].position == run[index].position) return &run[i];
  }
  return nullptr;
}

std::optional<FormCost> cost_as_form(std::span<const Leaf> run) {
  const Layout* layout = nullptr;
  for (const Leaf& leaf : run) {
    if (layout == nullptr) layout = leaf.layout;
    if (leaf.layout != nullptr && leaf.layout != layout) return std::nullopt;
  }
  const double joins = cost_of_joins(run) + cost_of_ids(run);
  if (joins == mishap::kImpossible) return std::nullopt;
  if (layout == nullptr) return FormCost{};
  return FormCost{joins + cost_in_order(run, *layout, false), joins + cost_in_order(run, *layout, true),
                  joins + cost_shuffled(run, *layout)};
}

double cost_alone(const Leaf& leaf) {
  switch (leaf.kind) {
    case PageKind::form:
      return mishap::kImpossible;
    case PageKind::cover:
      return mishap::kCoverAlone;
    case PageKind::unreadable:
      return mishap::kUnreadableExtra;
    default:
      return mishap::kStraySheet;
  }
}

}  // namespace formtally
