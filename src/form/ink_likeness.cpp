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

// A print holds, for each main mark, these 16-bit numbers: its item's place on the page, whether it is a
// blot, and its four edges.
constexpr size_t kInkItem = 0;
constexpr size_t kInkBlot = 1;
constexpr size_t kInkFirstEdge = 2;
constexpr size_t kInkNumbers = 6;
constexpr size_t kInkBytesAMark = 2 * kInkNumbers;
constexpr double kInkStepMm = 0.02;

void append_ink_number(std::string& print, long number) {
  const long kept = std::clamp(number, 0L, 0xffffL);
  print += {static_cast<char>(kept >> 8), static_cast<char>(kept & 0xff)};
}

// Of the print's first mark.
int ink_number(std::string_view print, size_t index) {
  return static_cast<unsigned char>(print[2 * index]) << 8 | static_cast<unsigned char>(print[2 * index + 1]);
}

}  // namespace

std::string ink_print(const PageMarks& marks) {
  std::string print;
  for (const auto& [item, mark] : main_marks(marks)) {
    append_ink_number(print, std::ranges::find(marks.items, item, &ItemMarks::id) - marks.items.begin());
    append_ink_number(print, mark->shape == MarkShape::blot ? 1 : 0);
    const Box& at = mark->extent;
    for (const double edge : {at.x, at.y, at.right(), at.bottom()}) {
      append_ink_number(print, std::lround(edge / kInkStepMm));
    }
  }
  return print;
}

bool same_ink(std::string_view a, std::string_view b) {
  const size_t marks = std::max(a.size(), b.size()) / kInkBytesAMark;
  size_t alike = 0;
  double apart = 0;
  for (; a.size() >= kInkBytesAMark; a.remove_prefix(kInkBytesAMark)) {
    const int item = ink_number(a, kInkItem);
    while (b.size() >= kInkBytesAMark && ink_number(b, kInkItem) < item) b.remove_prefix(kInkBytesAMark);
    // A shaded box has the outline of the box, whoever shaded it.
    if (b.size() < kInkBytesAMark || ink_number(b, kInkItem) != item || ink_number(a, kInkBlot) != 0)
      continue;
    int widest = 0;
    int sum = 0;
    for (size_t edge = kInkFirstEdge; edge < kInkNumbers; ++edge) {
      const int gap = std::abs(ink_number(a, edge) - ink_number(b, edge));
      widest = std::max(widest, gap);
      sum += gap;
    }
    if (widest * kInkStepMm > kSameEdgeMm) continue;
    ++alike;
    apart += sum * kInkStepMm / 4;
  }
  // Where a stroke ends in print, two scans may disagree on one mark in four.
  return alike >= kFewestTellingMarks && alike * 4 >= marks * 3 &&
         apart <= kSameMeanEdgeMm * static_cast<double>(alike);
}

int ink_reach(std::string_view print) {
  // Each further mark that must agree makes a chance match tens of times rarer. A page with few marks is
  // still found when it is fed twice, and a whole form scanned again is found by its fuller pages. The last
  // figure only bounds the time that a page may take.
  const size_t needed = (print.size() / kInkBytesAMark * 3 + 3) / 4;
  return needed <= kFewestTellingMarks ? 20 : (needed == kFewestTellingMarks + 1 ? 500 : 10'000);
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
