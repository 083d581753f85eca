#include "reconcile/decide.h"

#include <algorithm>
#include <optional>

#include "base/quantile.h"

namespace formtally {
namespace {

// A mark that leans further than this is a third of the way to another option.
constexpr double kMostLean = 0.66;
constexpr double kMostStrayMm = 2.6;
constexpr double kShortestAnswerMm = 2.5;
// Darkness, 0 to 255. Show-through stays below the first; a light pencil is above the second.
constexpr int kFaintestAnswer = 55;

// How this respondent usually marks: the medians over the items that have one plain mark.
struct Habit {
  double length = 10;
  double density = 1;
  double fill = 0;
  int darkness = 150;
  bool shades = false;
  size_t seen = 0;
};

bool is_whole(const Mark& mark) { return mark.shape != MarkShape::dot && mark.shape != MarkShape::fragments; }
bool is_dense(const Mark& mark) { return mark.shape == MarkShape::blot || mark.shape == MarkShape::tangle; }
double weight_of(const Mark& mark) { return std::max(mark.extent.width, mark.extent.height) * mark.darkness; }

Habit habit_of(const std::vector<ItemMarks>& items) {
  std::vector<Mark> mains;
  for (const ItemMarks& item : items) {
    std::vector<Mark> marks;
    std::ranges::copy_if(item.marks, std::back_inserter(marks),
                         [](const Mark& mark) { return is_whole(mark) && mark.place == MarkPlace::option; });
    if (!marks.empty() && item.view == ItemView::clear)
      mains.push_back(std::ranges::max(marks, {}, weight_of));
  }
  if (mains.empty()) return {};
  const auto median = [&](auto Mark::*measure) {
    std::vector<double> values;
    values.reserve(mains.size());
    for (const Mark& mark : mains) values.push_back(mark.*measure);
    return quantile(values, 0.5);
  };
  return {.length = median(&Mark::length),
          .density = median(&Mark::density),
          .fill = median(&Mark::fill),
          .darkness = static_cast<int>(median(&Mark::darkness)),
          .shades = mains.size() >= 4 && std::ranges::count_if(mains, is_dense) * 2 > std::ssize(mains),
          .seen = mains.size()};
}

enum class Role { noise, trace, answer, cancelled };

Role role_of(const Mark& mark, const Habit& habit) {
  if (mark.shape == MarkShape::dot) return Role::noise;
  if (mark.place != MarkPlace::option || mark.shape == MarkShape::fragments) return Role::trace;
  if (mark.darkness < kFaintestAnswer || mark.darkness < 0.45 * habit.darkness) return Role::trace;
  if (is_dense(mark) && !habit.shades) return Role::cancelled;
  if (!is_dense(mark) && mark.length < std::max(kShortestAnswerMm, 0.25 * std::min(habit.length, 20.0)))
    return Role::trace;
  return Role::answer;
}

Answer flagged(const std::string& kind, const std::string& reason, std::vector<std::string> suggestion = {}) {
  return {.state = ItemState::flagged, .suggestion = std::move(suggestion), .flags = {{kind, reason}}};
}

std::vector<std::string> values_of(const std::vector<Mark>& marks) {
  std::vector<std::string> values;
  values.reserve(marks.size());
  for (const Mark& mark : marks) values.push_back(mark.value);
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

Answer decide_item(const ItemMarks& item, const Habit& habit) {
  if (item.view == ItemView::hidden) return flagged("hidden", "Part of this item is cut off or covered.");
  if (item.view == ItemView::misfit)
    return flagged("poor_fit", "The print here does not line up with the blank form.");
  std::vector<Mark> answers;
  std::vector<Mark> cancelled;
  std::vector<Mark> traces;
  for (const Mark& mark : item.marks) {
    const Role role = role_of(mark, habit);
    if (role != Role::noise)
      (role == Role::answer ? answers : role == Role::trace ? traces : cancelled).push_back(mark);
  }
  const std::vector<std::string> values = values_of(answers);
  if (!item.doubt.empty())
    return flagged("layout_doubt", item.doubt, values.size() == 1 ? values : std::vector<std::string>{});
  if (!cancelled.empty() && answers.empty())
    return flagged("cancelled", "The only mark seems to be crossed out.");
  if (!cancelled.empty())
    return flagged("correction", "One mark seems to be crossed out and another made.",
                   values.size() == 1 ? values : std::vector<std::string>{});
  if (values.size() > 1 && !item.multiple) return flagged("several_marks", "More than one option is marked.");
  for (const Mark& mark : answers) {
    if (mark.lean > kMostLean || mark.stray > kMostStrayMm)
      return flagged("between_options", "A mark lies between options.");
  }
  if (!answers.empty()) return {.state = ItemState::read, .values = values};
  if (!traces.empty()) return flagged("faint", "There is only a faint or partial mark.");
  return {};
}

}  // namespace

Answers decide_marks(const std::vector<const PageMarks*>& pages) {
  // An item that runs over a page break is judged as one.
  std::vector<ItemMarks> items;
  for (const PageMarks* page : pages) {
    for (const ItemMarks& item : page->items) {
      const auto begun = std::ranges::find(items, item.id, &ItemMarks::id);
      if (begun == items.end()) {
        items.push_back(item);
        continue;
      }
      begun->marks.insert(begun->marks.end(), item.marks.begin(), item.marks.end());
      if (item.view != ItemView::clear) begun->view = item.view;
      if (!item.doubt.empty()) begun->doubt = item.doubt;
    }
  }
  const Habit habit = habit_of(items);
  Answers answers;
  for (const ItemMarks& item : items) answers[item.id] = decide_item(item, habit);
  return answers;
}

}  // namespace formtally
