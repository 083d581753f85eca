#include "reconcile/habit.h"

#include <algorithm>
#include <functional>

#include "base/quantile.h"

namespace formtally {
namespace {

// Floors that hold whatever the habit, so that an empty page stays empty. Darkness is 0 to 255.
constexpr int kFaintestAnswer = 55;
constexpr double kSmallestAnswerMm = 1.3;
constexpr double kShortestStrayMm = 4;
// Two specks with print between them look like a short stroke of this much ink, in square millimetres.
constexpr double kTwoSpecks = 0.8;
constexpr size_t kFewestForHabit = 3;

double size_of(const Mark& mark) { return std::max(mark.extent.width, mark.extent.height); }
double breadth_of(const Mark& mark) { return mark.weight / std::max(mark.length, 1.0); }
bool is_dense(const Mark& mark) { return mark.shape == MarkShape::blot || mark.shape == MarkShape::tangle; }

// A straight line along or down the page may be the end of a fold or a streak, unless it is the habit.
bool is_ruled(const Mark& mark, const Habit& habit) {
  if (mark.shape == MarkShape::underline) return !habit.underlines;
  const bool steep_tick = mark.shape == MarkShape::tick && mark.extent.width > kSmallestAnswerMm &&
                          habit.known && habit.size > 0.7 * mark.extent.height;
  return !steep_tick && mark.extent.width < 0.25 * mark.extent.height;
}

// Whether the mark has more ink on it than the respondent's way of answering explains.
bool is_overwritten(const Mark& mark, const Habit& habit) {
  // Rings and lines are as long as their sentences, so only their build can be compared.
  const bool comparable = habit.compact() && size_of(mark) < kLargestCompactMm;
  const double heavier = comparable ? mark.weight / habit.weight : 1;
  if (habit.shades) return heavier > 2.4;
  if (!comparable)
    return is_dense(mark) ||
           (mark.shape == MarkShape::ring && mark.density > habit.density + 0.4 && mark.fill > 0.06);
  // A broad pen fills a small tick or cross solid, with no more ink than in the others.
  if (mark.shape == MarkShape::blot) return heavier > 1.25 || habit.fill < 0.6;
  if (mark.shape == MarkShape::tangle)
    return heavier > 1.3 || mark.density > habit.density + 0.3 || mark.fill > habit.fill + 0.3;
  if (heavier > 2 && (mark.fill > 0.6 || mark.shape == MarkShape::other)) return true;
  const bool plain = mark.shape != MarkShape::other && mark.density < habit.density + 0.25;
  return !plain && mark.fill > 0.15 && mark.length > 1.9 * habit.length;
}

}  // namespace

Habit habit_of(const std::vector<ItemMarks>& items) {
  std::vector<Mark> mains;
  for (const ItemMarks& item : items) {
    std::vector<Mark> marks;
    std::ranges::copy_if(item.marks, std::back_inserter(marks), [](const Mark& mark) {
      return mark.shape != MarkShape::fragments && mark.place == MarkPlace::option && mark.lean < 1;
    });
    if (marks.empty() || item.view != ItemView::clear) continue;
    mains.push_back(
        std::ranges::max(marks, {}, [](const Mark& mark) { return mark.weight * mark.darkness; }));
  }
  if (mains.size() < kFewestForHabit) return {};
  const auto median = [&](auto measure) {
    std::vector<double> values;
    values.reserve(mains.size());
    for (const Mark& mark : mains) values.push_back(std::invoke(measure, mark));
    return quantile(values, 0.5);
  };
  // Someone who crosses out a whole page also leaves only dense marks, but large ones.
  const bool mostly_dense = std::ranges::count_if(mains, is_dense) * 2 > std::ssize(mains);
  const auto mostly = [&](MarkShape shape) {
    return std::ranges::count(mains, shape, &Mark::shape) * 2 > std::ssize(mains);
  };
  return {
      .size = median(size_of),
      .length = median(&Mark::length),
      .density = median(&Mark::density),
      .fill = median(&Mark::fill),
      .weight = median(&Mark::weight),
      .darkness = median(&Mark::darkness),
      .shades = mostly_dense && mains.size() > kFewestForHabit && median(&Mark::fill) > 0.5,
      .underlines = std::ranges::count(mains, MarkShape::underline, &Mark::shape) * 3 > std::ssize(mains) &&
                    mains.size() > kFewestForHabit,
      .ticks = mostly(MarkShape::tick),
      .centres = mostly(MarkShape::ring) || mostly(MarkShape::cross),
      .breadth = median(breadth_of),
      .known = true};
}

bool runs_together(const Mark& mark, const Habit& habit) {
  constexpr double kClosestLinesMm = 2.8;
  const bool hollow = mark.shape == MarkShape::ring && mark.fill < 0.08;
  // Two ticks share much of their tails, but the upper one's vertex inks the middle.
  const bool doubled = mark.length > 1.6 * habit.length || mark.fill > habit.fill + 0.25;
  return habit.compact() && !hollow && mark.extent.height > habit.size + kClosestLinesMm && doubled &&
         mark.weight > 1.5 * habit.weight;
}

bool aims_elsewhere(const Mark& mark, const Habit& habit) {
  // A slash runs through its digit. A stroke beside it is more likely the tail of a tick that print hides.
  if (mark.shape == MarkShape::slash && mark.stray > 0 && mark.foot_elsewhere) return true;
  if (habit.ticks) return mark.shape != MarkShape::tick && mark.foot_elsewhere;
  return habit.centres && mark.middle_elsewhere;
}

Role role_of(const Mark& mark, const Habit& habit) {
  const bool light = mark.darkness < kFaintestAnswer || mark.darkness < 0.45 * habit.darkness;
  const bool straight = mark.shape == MarkShape::underline || mark.shape == MarkShape::slash;
  const bool hairline = straight && breadth_of(mark) * mark.darkness < 0.4 * habit.breadth * habit.darkness;
  if (hairline && mark.place != MarkPlace::option) return Role::noise;
  if (hairline) return is_ruled(mark, habit) && mark.lean < 1 ? Role::noise : Role::faint;
  if (mark.place != MarkPlace::option) {
    const bool punch_hole = mark.shape == MarkShape::blot && mark.place == MarkPlace::aside;
    // A mark's length here is only of what lies on the words, and a ring goes around them.
    const double reach = mark.shape == MarkShape::ring ? size_of(mark) : mark.length;
    return light || punch_hole || reach < kShortestStrayMm ? Role::noise : Role::stray;
  }
  if (light || mark.shape == MarkShape::fragments || is_ruled(mark, habit)) return Role::faint;
  // A box shows only the middle of a small cross.
  const double least = (mark.shape == MarkShape::cross ? 0.28 : 0.4) * std::min(habit.size, 6.0);
  if (size_of(mark) < std::max(kSmallestAnswerMm, least)) return Role::faint;
  // Each doubt alone is bearable; a slight mark that is also shapeless or off its option is not.
  const double strength = habit.compact() ? mark.weight * mark.darkness / (habit.weight * habit.darkness) : 1;
  const bool shapeless = mark.shape == MarkShape::other || mark.shape == MarkShape::slash;
  if (shapeless && mark.weight < (habit.known ? 1 : 2) * kTwoSpecks && mark.length < kShortestStrayMm)
    return Role::faint;
  if (strength < 0.2 || (strength < 0.4 && (shapeless || mark.lean > 0.4))) return Role::faint;
  return is_overwritten(mark, habit) ? Role::cancelled : Role::answer;
}

}  // namespace formtally
