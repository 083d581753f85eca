#include "reconcile/decide.h"

#include <algorithm>
#include <map>
#include <optional>

#include "reconcile/habit.h"

namespace formtally {
namespace {

// A mark that leans further than this is a third of the way to another option.
constexpr double kMostLean = 0.66;
// Where a figure without a shape was aimed is only a guess.
constexpr double kMostShapelessLean = 0.52;
constexpr double kMostStrayMm = 2.6;
// Crossing a mark out adds at least half as much ink again.
constexpr double kOverwrittenWeight = 1.5;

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

// An item's marks by what they mean.
using Roles = std::map<Role, std::vector<Mark>>;

bool is_astray(const Mark& mark) {
  return mark.lean > (mark.shape == MarkShape::other ? kMostShapelessLean : kMostLean) ||
         mark.stray > kMostStrayMm;
}

// A piece that broke off a mark, where print or a skipping pen parted them, is no mark of its own.
bool is_offshoot(const Mark& mark, const std::vector<Mark>& marks, const Habit& habit) {
  return std::ranges::any_of(marks, [&](const Mark& main) {
    const Role role = role_of(main, habit);
    if (role != Role::answer && role != Role::cancelled) return false;
    const bool same_option =
        main.value == mark.value && mark.place == MarkPlace::option && main.length > mark.length;
    const bool slight =
        mark.weight < 0.3 * main.weight && (mark.place != MarkPlace::option || mark.stray > 0.5);
    return (same_option ? mark.weight < 0.6 * main.weight : slight) &&
           overlap(main.extent.grown(1), mark.extent);
  });
}

bool is_heavier(const Mark& stale, const Mark& fresh, const Habit& habit) {
  const double usual = habit.compact() ? habit.weight : 0;
  return stale.weight > kOverwrittenWeight * std::max(fresh.weight, usual);
}

// Of two marks, the one without strokes added on top, if they differ that much.
std::vector<std::string> fresher_of(const std::vector<Mark>& marks, const Habit& habit) {
  if (marks.size() != 2) return {};
  const auto [fresh, stale] =
      std::minmax(marks[0], marks[1], [](const Mark& a, const Mark& b) { return a.weight < b.weight; });
  const bool overwritten = is_heavier(stale, fresh, habit) && stale.density > fresh.density + 0.1;
  return overwritten && !is_astray(fresh) ? std::vector{fresh.value} : std::vector<std::string>{};
}

Answer several_marks() { return flagged("several_marks", "More than one option is marked."); }

Answer merged_marks() { return flagged("several_marks", "Marks run together over more than one option."); }

Answer correction(std::vector<std::string> fresh) {
  return flagged("correction", "One mark seems to be crossed out and another made.", std::move(fresh));
}

Answer without_answer(Roles& roles) {
  const std::vector<Mark>& faint = roles[Role::faint];
  if (std::ranges::any_of(roles[Role::cancelled], is_astray)) return merged_marks();
  if (!roles[Role::cancelled].empty()) return flagged("cancelled", "The only mark seems to be crossed out.");
  if (!faint.empty()) {
    const bool likely = values_of(faint).size() == 1 && std::ranges::none_of(faint, is_astray);
    return flagged("faint", "There is only a faint or partial mark.",
                   likely ? values_of(faint) : std::vector<std::string>{});
  }
  if (!roles[Role::stray].empty())
    return flagged("unclear", "There is ink at this item, but on none of its options.");
  return {};
}

// The rest of an underline, parted from it where it runs along the feet of letters.
bool continues(const Mark& piece, const Mark& line) {
  constexpr double kLevelMm = 1.5;
  constexpr double kTallestWithLettersMm = 4.5;
  return line.shape == MarkShape::underline && piece.value == line.value &&
         !line.extent.contains({piece.extent.centre().x, line.extent.centre().y}) &&
         std::abs(piece.extent.bottom() - line.extent.bottom()) < kLevelMm &&
         piece.extent.height < kTallestWithLettersMm;
}

// Ink besides the answer that could change its meaning.
std::optional<Flag> objection(Roles& roles, bool multiple) {
  constexpr double kLongestHarmlessMm = 12;
  const std::vector<Mark>& answers = roles[Role::answer];
  const Mark& answer = answers.front();
  for (const Mark& mark : roles[Role::faint]) {
    const bool chosen = std::ranges::count(answers, mark.value, &Mark::value) > 0;
    const bool whole =
        mark.shape != MarkShape::fragments && mark.length > 0.5 * std::min(answer.length, 16.0);
    // A shapeless answer may be a crossed-out mark run together with most of the fresh one.
    const bool rest_of_it =
        answer.shape == MarkShape::other && mark.darkness > 0.7 * answer.darkness && mark.weight > 1;
    if (!chosen && !is_astray(mark) && (whole || multiple || rest_of_it))
      return Flag{"faint", "Another option has a faint mark too."};
  }
  for (const Mark& mark : roles[Role::stray]) {
    if (std::ranges::any_of(answers, [&](const Mark& line) { return continues(mark, line); })) continue;
    const bool drawn =
        mark.shape == MarkShape::ring || mark.shape == MarkShape::tick || mark.shape == MarkShape::cross;
    const bool on_words = mark.place == MarkPlace::sentence && mark.shape != MarkShape::writing;
    if (on_words && (mark.length > kLongestHarmlessMm ||
                     (drawn && mark.extent.height > 2.5 && mark.value != answer.value))) {
      return Flag{"unclear", "Some words of the item are marked or struck out too."};
    }
  }
  return std::nullopt;
}

Answer decide_item(const ItemMarks& item, const Habit& habit) {
  if (item.view == ItemView::hidden) return flagged("hidden", "Part of this item is cut off or covered.");
  if (item.view == ItemView::misfit)
    return flagged("poor_fit", "The print here does not line up with the blank form.");
  Roles roles;
  for (const Mark& mark : item.marks) {
    if (!is_offshoot(mark, item.marks, habit)) roles[role_of(mark, habit)].push_back(mark);
  }
  const std::vector<Mark>& answers = roles[Role::answer];
  const std::vector<std::string> values = values_of(answers);
  const bool placed = std::ranges::none_of(
      answers, [&](const Mark& mark) { return is_astray(mark) || aims_elsewhere(mark, habit); });
  const std::vector<std::string> likely =
      placed && (values.size() == 1 || item.multiple) ? values : std::vector<std::string>{};
  if (!item.doubt.empty()) return flagged("layout_doubt", item.doubt, likely);
  if (answers.empty()) return without_answer(roles);
  if (!roles[Role::cancelled].empty()) {
    // Two plain marks that overlap also look tangled, and neither may then be suggested.
    const Mark& stale = roles[Role::cancelled].front();
    const bool overwritten = stale.shape == MarkShape::blot || is_heavier(stale, answers.front(), habit);
    return overwritten || item.multiple ? correction(likely) : several_marks();
  }
  if (values.size() > 1 && !item.multiple) {
    const std::vector<std::string> fresh = fresher_of(answers, habit);
    return fresh.empty() ? several_marks() : correction(fresh);
  }
  if (!placed) return flagged("between_options", "A mark lies between options, or on more than one.");
  if (std::ranges::any_of(answers, [&](const Mark& mark) { return runs_together(mark, habit); }))
    return merged_marks();
  if (const std::optional<Flag> flag = objection(roles, item.multiple))
    return flagged(flag->kind, flag->reason, likely);
  return {.state = ItemState::read, .values = values};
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
