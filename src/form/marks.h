#pragma once

#include <string>
#include <vector>

#include "form/geometry.h"

namespace formtally {

enum class MarkShape {
  dot,        // Too small to have a shape.
  fragments,  // Small pieces close together, as a light pencil leaves in a black and white scan.
  ring,       // Open, doubled or oval, around a digit or a whole sentence.
  tick,
  cross,
  slash,
  underline,
  blot,     // Solid or hatched: a shaded box, or something scribbled out.
  tangle,   // Several strokes on top of each other, such as a ring with a cross through it.
  writing,  // Letters of a note.
  other,
};

std::string name_of(MarkShape shape);

enum class MarkPlace {
  option,    // On or beside the digit or box, or around or under its whole sentence.
  sentence,  // On some words of the sentence.
  aside,     // Level with the item, but on nothing of it.
};

// One piece of added ink at an item, as measured. It is not yet an answer.
struct Mark {
  MarkShape shape = MarkShape::other;
  MarkPlace place = MarkPlace::option;
  std::string value;  // The option that it sits on best.
  double lean = 0;    // Towards any other option: 0 is dead on its own, 1 is as much on the other.
  double stray = 0;   // Millimetres by which it misses its digit or box.
  Box extent;
  double length = 0;   // Of its strokes, in millimetres.
  double density = 0;  // That length over the distance around it: 1 for a plain ring, less for a tick.
  double fill = 0;     // The share of its middle that is inked.
  double weight = 0;   // The area of its ink, in square millimetres.
  int darkness = 0;    // 0 to 255.
  // Whether another option would be meant if it were a tick, or a ring or a cross. Not set for a plain ring.
  bool foot_elsewhere = false;
  bool middle_elsewhere = false;
};

// Whether an item's print was found as the blank has it.
enum class ItemView { clear, hidden, misfit };

struct ItemMarks {
  std::string id;
  bool multiple = false;
  ItemView view = ItemView::clear;
  std::string doubt;  // The layout's own, as in ItemPlace, or one that it leaves about this sheet.
  std::vector<Mark> marks;
};

// What was measured on one aligned page.
struct PageMarks {
  std::vector<ItemMarks> items;
};

// The stored form.
std::string marks_to_json(const PageMarks& marks);
PageMarks marks_from_json(const std::string& text);

}  // namespace formtally
