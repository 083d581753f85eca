#pragma once

#include <string>
#include <vector>

#include "form/geometry.h"

namespace formtally {

// One piece of added ink near an item's options, as measured. It is not yet an answer.
struct Mark {
  std::string value;  // The option that it sits on best.
  Box extent;
};

struct ItemMarks {
  std::string id;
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
