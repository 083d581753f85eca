#pragma once

#include <string>
#include <vector>

#include "form/layout.h"
#include "specimen/shapes.h"

namespace formtally::specimen {

// Ways of choosing an option: circle, open-circle, double-loop, oval, big-circle, circled-sentence, tick,
// tick-beside, long-tick, cross, slash, underline, shaded.
const std::vector<std::string>& answer_kinds();

// Draws one of answer_kinds at an option, or: "scribble" and "cross-out" (over a mark already there),
// "between" (this option and the next), "dot", "specks" or "margin-note". Returns the box around it.
Box draw_mark(Paper& paper, const std::string& kind, const ItemPlace& item, size_t option, const Hand& hand,
              Random& random);

// Cancels the mark within `mark` by "scribble" or "cross-out".
void cancel_mark(Paper& paper, const std::string& how, const Box& mark, const Hand& hand, Random& random);

}  // namespace formtally::specimen
