#include "form/ink_likeness.h"

#include <algorithm>
#include <cmath>

namespace formtally {
namespace {

// Two people's marks agree this closely now and then, but not this many in a row.
constexpr size_t kFewestTellingMarks = 3;
constexpr double kSameEdgeMm = 0.55;
constexpr double kSameMeanEdgeMm = 0.17;

// Each item's longest mark on an option.
std::vector<std::pair<std::string, const Mark*>> main_marks(const PageMarks& page) {
  std::vector<std::pair<std::string, const Mark*>> found;
  for (const ItemMarks& item : page.items) {
    const Mark* longest = nullptr;
    for (const Mark& mark : item.marks) {
      const bool whole = mark.shape != MarkShape::dot && mark.shape != MarkShape::fragments;
      if (whole && mark.place == MarkPlace::option && (!longest || mark.length > longest->length))
        longest = &mark;
    }
    if (longest) found.emplace_back(item.id, longest);
  }
  return found;
}

}  // namespace

bool same_ink(const PageMarks& a, const PageMarks& b) {
  const auto ours = main_marks(a);
  const auto theirs = main_marks(b);
  size_t alike = 0;
  double apart = 0;
  for (const auto& [item, mark] : ours) {
    const auto twin = std::ranges::find(theirs, item, &std::pair<std::string, const Mark*>::first);
    // A shaded box has the outline of the box, whoever shaded it.
    if (twin == theirs.end() || mark->shape == MarkShape::blot) continue;
    const Box& one = mark->extent;
    const Box& other = twin->second->extent;
    const auto gaps = {std::abs(one.x - other.x), std::abs(one.y - other.y),
                       std::abs(one.right() - other.right()), std::abs(one.bottom() - other.bottom())};
    if (std::max(gaps) > kSameEdgeMm) continue;
    ++alike;
    for (const double gap : gaps) apart += gap / 4;
  }
  // Where a stroke ends in print, two scans may disagree on one mark in four.
  return alike >= kFewestTellingMarks && alike * 4 >= std::max(ours.size(), theirs.size()) * 3 &&
         apart <= kSameMeanEdgeMm * static_cast<double>(alike);
}

std::string ink_bucket(const PageMarks& marks) {
  const auto found = main_marks(marks);
  if (found.size() < kFewestTellingMarks) return {};
  std::string bucket;
  // A doubtful item may read either way on another scan, so only its presence counts.
  for (const auto& [item, mark] : found) {
    const auto& all = std::ranges::find(marks.items, item, &ItemMarks::id)->marks;
    const bool contested = std::ranges::any_of(all, [longest = mark](const Mark& other) {
      return other.place == MarkPlace::option && other.value != longest->value &&
             other.length * 2 > longest->length;
    });
    bucket += item + "=" + (contested || mark->lean > 0.7 ? "?" : mark->value) + " ";
  }
  return bucket;
}

}  // namespace formtally
