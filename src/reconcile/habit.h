#pragma once

#include <vector>

#include "form/marks.h"

namespace formtally {

// Larger rings and lines are as long as their sentences, whoever draws them.
constexpr double kLargestCompactMm = 15;

// How one respondent marks: medians over the main mark of each item. Without any, a ballpoint ring.
struct Habit {
  double size = 5;  // The longer side of a mark's extent, in millimetres.
  double length = 12;
  double density = 1;
  double fill = 0;
  double weight = 6;
  double darkness = 150;
  bool shades = false;  // Fills boxes or digits in, so that a blot is an answer.
  bool underlines = false;
  bool ticks = false;    // Aims with the foot of a mark.
  bool centres = false;  // Rings or crosses, and so aims with its middle.
  double breadth = 0;    // Of the pen, in millimetres.
  bool known = false;    // There are enough marks to tell an unusual one.

  // Whether the weight and length of a mark can be held against the habit's.
  bool compact() const { return known && size < kLargestCompactMm; }
};

Habit habit_of(const std::vector<ItemMarks>& items);

// Whether a mark is a line taller than the habit's and has the ink of two, as when neighbours touch.
bool runs_together(const Mark& mark, const Habit& habit);

// Whether a mark of an unusual shape would belong to another option if it had the habit's.
bool aims_elsewhere(const Mark& mark, const Habit& habit);

enum class Role {
  noise,  // No part of anyone's answer.
  stray,  // Ink at the item that chooses nothing: a note, or a line through some words.
  faint,  // On an option, but too light or slight to trust.
  answer,
  cancelled,  // Scribbled or crossed out.
};

Role role_of(const Mark& mark, const Habit& habit);

}  // namespace formtally
