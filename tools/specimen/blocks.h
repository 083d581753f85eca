#pragma once

#include <string>
#include <vector>

#include "specimen/render.h"
#include "specimen/wording.h"

namespace formtally::specimen {

// Print that stays together on a page, placed from its own top left corner.
struct Block {
  double height = 0;
  std::vector<Print> prints;
  std::vector<ItemPlace> items;
  std::vector<FieldPlace> fields;

  // Takes in another block at a place. Parts of one item join.
  void add(const Block& other, Point at);
  void append(const Block& other, double gap = 0) { add(other, {0, height + gap}); }
};

// Sets the parts of a form in one style.
class Compositor {
 public:
  Compositor(const Wording& wording, const Style& style);

  Block paragraph(const std::string& text, double width, bool bold = false, double scale = 1) const;
  Block title(const std::string& text, double width) const;
  Block heading(const ItemText& item, double width) const;
  Block option(const ItemText& item, size_t index, double width) const;
  Block line_with_fields(const std::string& text, double width) const;
  Block staff_box(double width) const;
  Block score_block(double width) const;

 private:
  double pitch() const { return style_.points * kMmPerPoint * style_.leading; }
  double baseline() const { return style_.points * kMmPerPoint * 0.85; }
  Box ink_of(const Block& block) const;
  std::string sentence(const ItemText& item, size_t index) const;

  const Wording& wording_;
  const Style& style_;
  Ruler ruler_;
};

}  // namespace formtally::specimen
